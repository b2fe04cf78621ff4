namespace R2Bandit.Experiments;

/// <summary>What a <see cref="ReadingNote"/> is about.</summary>
public enum NoteKind
{
    /// <summary>Titles above the header were left out.</summary>
    RowsAboveHeader,

    /// <summary>A repeated header or a row of units was left out.</summary>
    HeadingRows,

    /// <summary>Lines of text with no columns were left out.</summary>
    TextRows,

    /// <summary>Rows that fail a condition were left out.</summary>
    FilteredRows,

    /// <summary>The rows of an excluded arm were left out. Names: the arm.</summary>
    ExcludedArm,

    /// <summary>Rows with a word such as "(not set)" for their arm were left out. Names: the word.</summary>
    Placeholder,

    /// <summary>Totals were left out. Names: their label, if it stands for the arm.</summary>
    TotalRows,

    /// <summary>The same, where the total is not the sum of the arms.</summary>
    UnequalTotal,

    /// <summary>Rows with no outcome were left out. Names: their label, if any.</summary>
    RowsWithoutData,

    /// <summary>Rows of totals that an earlier file has too were left out.</summary>
    RowsOfEarlierFile,

    /// <summary>Rows have an earlier file's period and arm but other counts, and were added to it.</summary>
    PeriodsOfEarlierFile,

    /// <summary>Rows with no user id were left out.</summary>
    RowsWithoutUser,

    /// <summary>Users seen in several arms were left out or, if there are no flags, counted for the first.</summary>
    SharedUsers,

    /// <summary>Rows with an empty outcome were left out. Names: the column, then the arms.</summary>
    BlanksLeftOut,

    /// <summary>Empty outcomes were read as 0. Names: the column, then the arms.</summary>
    BlanksAsZero,

    /// <summary>In a table with columns for each arm, others were left out. Names: those columns.</summary>
    StrayColumns,

    /// <summary>One of several worksheets was read. Names: the sheet.</summary>
    ChosenSheet,

    /// <summary>Hidden rows were read.</summary>
    HiddenRows,

    /// <summary>The encoding was guessed. Names: the guess and an arm in it, then other such pairs.</summary>
    GuessedEncoding,

    /// <summary>The decimal mark was guessed. Names: a cell. Numbers: its value.</summary>
    GuessedDecimalMark,

    /// <summary>Empty cells took the value above them, as in a pivot table. Names: the column.</summary>
    FilledCells,

    /// <summary>A column's name belies its role. Names: the column, its role, and the likelier role.</summary>
    MisnamedColumn,

    /// <summary>Rows that may be totals were read as single observations. Names: the column.</summary>
    RowsAsObservations,

    /// <summary>Successes were computed from a rate. Names: the columns of the rate and the trials.</summary>
    RoundedRate,

    /// <summary>A whole file was read as one arm. Names: the arm, and a column that may hold arms.</summary>
    FileAsArm,

    /// <summary>A later file's outcome has another name. Names: its column, and the first file's.</summary>
    OtherOutcome,

    /// <summary>Successes decide, though the file has revenue too. Names: the two columns.</summary>
    UnusedRevenue,

    /// <summary>An outcome such as latency is maximised. Names: the column.</summary>
    HigherIsBetter,

    /// <summary>Several experiments or events were added up. Names: the column, and two of its values.</summary>
    SeveralExperiments,

    /// <summary>Nearly every row has an arm of its own. Names: the column. Numbers: the arms.</summary>
    ArmsLikeIds,

    /// <summary>A rare reward other than 0 or 1 makes all of them numeric. Names: the column and the cell.</summary>
    RareNumber,

    /// <summary>Rows that are called a total, but do not add up, were counted. Names: the arm.</summary>
    ArmLikeTotal,

    /// <summary>An arm is the sum of the others, but is not called a total. Names: the arm.</summary>
    ArmEqualsTotal,

    /// <summary>Arms' names differ only in case or spaces. Names: the arms.</summary>
    SimilarNames,

    /// <summary>Rows with more successes than trials were counted.</summary>
    ExcessSuccesses,

    /// <summary>The noise was estimated from the spread between rows. Names: the sum and the trials.</summary>
    NoiseFromTotals,

    /// <summary>Every arm's trials rise from period to period, as running totals do.</summary>
    LikeRunningTotals,

    /// <summary>Of several running totals for one period, the largest was taken. Names: the arm.</summary>
    RivalRunningTotals,

    /// <summary>A running total falls. Names: the arm. Numbers: the trials before and after.</summary>
    FallingTotal,

    /// <summary>A user has several rows. Names: the column, the user, and two arms if they differ.</summary>
    RepeatedUser,

    /// <summary>A few rewards dominate. Names: the arm. Numbers: trials, extreme, part of the variance.</summary>
    HeavyTail,

    /// <summary>No file has these arms beside the others. Names: the arms.</summary>
    UnlinkedFiles,

    /// <summary>The periods have too many labels, and were added up. Numbers: the limit.</summary>
    TooManyPeriods,

    /// <summary>Comparing within segments would change P(best). Names: the column and an arm. Numbers: both.</summary>
    UnevenSegments,

    /// <summary>An option has no effect on these files. Flags: the option.</summary>
    IdleOption,
}
