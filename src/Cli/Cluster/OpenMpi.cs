using System.Runtime.InteropServices;

namespace R2Bandit.Cli.Cluster;

/// <summary>
/// The few Open MPI calls that a simulation needs. They return nothing here because MPI's default error handler
/// ends the job instead of returning a failure.
/// </summary>
internal static partial class OpenMpi
{
    /// <summary>MPI_THREAD_FUNNELED: the process has many threads, and only the first calls MPI.</summary>
    public const int Funneled = 1;

    /// <summary>MPI_STATUS_IGNORE.</summary>
    public const nint NoStatus = 0;

    private const string Library = "mpi";
    private const string LibraryVariable = "R2BANDIT_MPI_LIBRARY";

    private static readonly Lazy<nint> Handle = new(Load);

    // In Open MPI a predefined handle is the address of a global.
    public static nint World => Global("ompi_mpi_comm_world");

    public static nint Byte => Global("ompi_mpi_byte");

    [LibraryImport(Library, EntryPoint = "MPI_Init_thread")]
    public static partial void Start(nint argumentCount, nint arguments, int required, out int provided);

    [LibraryImport(Library, EntryPoint = "MPI_Finalize")]
    public static partial void Finish();

    [LibraryImport(Library, EntryPoint = "MPI_Comm_rank")]
    public static partial void Rank(nint communicator, out int rank);

    [LibraryImport(Library, EntryPoint = "MPI_Comm_size")]
    public static partial void Size(nint communicator, out int size);

    [LibraryImport(Library, EntryPoint = "MPI_Iprobe")]
    public static partial void Probe(int source, int tag, nint communicator, out int arrived, nint status);

    [LibraryImport(Library, EntryPoint = "MPI_Send")]
    public static partial void Send(byte[] buffer, int count, nint type, int destination, int tag, nint communicator);

    [LibraryImport(Library, EntryPoint = "MPI_Recv")]
    public static partial void Receive(
        [Out] byte[] buffer, int count, nint type, int source, int tag, nint communicator, nint status);

    private static nint Global(string name) =>
        NativeLibrary.TryGetExport(Handle.Value, name, out nint address)
            ? address
            : throw Unavailable($"'{LibraryPath()}' is another library");

    private static nint Load()
    {
        if (!NativeLibrary.TryLoad(LibraryPath(), out nint handle))
            throw Unavailable($"'{LibraryPath()}' could not be loaded");
        NativeLibrary.SetDllImportResolver(typeof(OpenMpi).Assembly, (name, _, _) => name == Library ? handle : 0);
        return handle;
    }

    private static string LibraryPath() => Environment.GetEnvironmentVariable(LibraryVariable) switch
    {
        { Length: > 0 } path => path,
        _ => OperatingSystem.IsMacOS() ? "libmpi.40.dylib" : "libmpi.so.40",
    };

    private static BanditInputException Unavailable(string cause) => new(
        $"--mpi needs Open MPI, and {cause}. Install it (on Debian or Ubuntu: apt install openmpi-bin), "
        + $"load your cluster's Open MPI module, or set {LibraryVariable} to its library. "
        + "Without --mpi the same simulation runs in one process.");
}
