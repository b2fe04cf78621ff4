using System.Globalization;

namespace R2Bandit.Cli.Cluster;

/// <summary>
/// This process's place in an MPI job. A rank that fails exits without finishing MPI, which makes the launcher end
/// the others: rank 0 then never has every shard, and prints nothing.
/// </summary>
internal sealed class MpiJob
{
    public const string Flag = "--mpi";

    private const int Tag = 0;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly string[] LauncherSizeVariables = ["PMI_SIZE", "SLURM_STEP_NUM_TASKS"];
    private static readonly string[] LauncherRankVariables = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK"];

    private readonly nint world = OpenMpi.World;
    private readonly CancellationToken cancellation;

    private MpiJob(CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        OpenMpi.Start(0, 0, OpenMpi.Funneled, out _);
        OpenMpi.Rank(world, out int rank);
        OpenMpi.Size(world, out int size);
        (Rank, Size) = (rank, size);
        if (size == 1)
            RefuseForeignLauncher();
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>
    /// Call this before anything is written. mpirun gives each rank a terminal, to which .NET would send a keypad
    /// escape code ahead of the result.
    /// </summary>
    public static void KeepOutputPlain(string[] arguments)
    {
        if (arguments.Contains(Flag))
            Environment.SetEnvironmentVariable("TERM", null);
    }

    /// <summary>Joins the job, which has one rank if there is no launcher, and returns the body's exit code.</summary>
    public static int Run(Terminal terminal, Func<MpiJob, int> body)
    {
        var job = new MpiJob(terminal.Cancellation);
        try
        {
            return body(job);
        }
        catch (BanditInputException) when (job.Rank > 0)
        {
            if (IsEndedByRankZero(terminal))
                return ExitCode.BadInput;
            throw;
        }
        catch (OperationCanceledException) when (job.Rank > 0)
        {
            return ExitCode.Interrupted;
        }
    }

    /// <summary>Whether the launcher started this as a rank other than 0. It can be asked before MPI starts.</summary>
    public static bool IsLaterRank(string[] arguments) =>
        arguments.Contains(Flag)
        && LauncherRankVariables.Any(name => Environment.GetEnvironmentVariable(name) is not (null or "0"));

    /// <summary>
    /// Bad input fails every rank alike, so only rank 0 reports it, and the launcher then ends the others. They wait
    /// for that here. False means that it did not happen: the fault is this rank's alone, and it must report it.
    /// </summary>
    public static bool IsEndedByRankZero(Terminal terminal) => terminal.Cancellation.WaitHandle.WaitOne(Patience);

    /// <summary>Rank 0 merges the shards as they come, in rank order; the others get null.</summary>
    public T? Collect<T>(byte[] shard, Func<IEnumerable<byte[]>, T> merge)
        where T : class
    {
        if (Rank == 0)
            return merge(Enumerable.Range(1, Size - 1).Select(rank => Receive(rank)).Prepend(shard));
        Send(shard, 0);
        return null;
    }

    /// <summary>Gives every rank the number that rank 0 has.</summary>
    public double Broadcast(double number)
    {
        for (int rank = 1; Rank == 0 && rank < Size; rank++)
            Send(BitConverter.GetBytes(number), rank);
        return Rank == 0 ? number : BitConverter.ToDouble(Receive(0));
    }

    /// <summary>Every rank calls this after its last message.</summary>
    public static void Leave() => OpenMpi.Finish();

    /// <summary>Under another MPI's launcher each process would be alone, and print its own result.</summary>
    private static void RefuseForeignLauncher()
    {
        foreach (string variable in LauncherSizeVariables)
        {
            string? text = Environment.GetEnvironmentVariable(variable);
            if (int.TryParse(text, CultureInfo.InvariantCulture, out int started) && started > 1)
            {
                throw new BanditInputException(
                    $"{variable} says that {started} processes were started, but Open MPI sees only this one. "
                    + "Start them with Open MPI's mpirun, or with srun --mpi=pmix.");
            }
        }
    }

    private void Send(byte[] message, int rank)
    {
        foreach (byte[] part in (byte[][])[BitConverter.GetBytes(message.Length), message])
            OpenMpi.Send(part, part.Length, OpenMpi.Byte, rank, Tag, world);
    }

    private byte[] Receive(int source)
    {
        // A blocking receive would spin on a core that a slower rank may need, and would not notice Ctrl-C.
        while (!HasArrived(source))
        {
            cancellation.WaitHandle.WaitOne(PollInterval);
            cancellation.ThrowIfCancellationRequested();
        }

        return Receive(source, BitConverter.ToInt32(Receive(source, sizeof(int))));
    }

    private bool HasArrived(int source)
    {
        OpenMpi.Probe(source, Tag, world, out int arrived, OpenMpi.NoStatus);
        return arrived != 0;
    }

    private byte[] Receive(int source, int length)
    {
        byte[] message = new byte[length];
        OpenMpi.Receive(message, length, OpenMpi.Byte, source, Tag, world, OpenMpi.NoStatus);
        return message;
    }
}
