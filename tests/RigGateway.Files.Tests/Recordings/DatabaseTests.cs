using Microsoft.Data.Sqlite;
using RigGateway.Files.Recordings;

namespace RigGateway.Files.Tests.Recordings;

public sealed class DatabaseTests
{
    [Fact]
    public void A_failed_statement_throws_even_after_one_that_returns_rows()
    {
        using var directory = new TemporaryDirectory();
        using var database = new Database(directory["test.sqlite"], SqliteOpenMode.ReadWriteCreate);

        var error = Assert.Throws<SqliteException>(() => database.ExecuteSql(
            "PRAGMA journal_mode = MEMORY; CREATE TABLE items (name TEXT NOT NULL); INSERT INTO items VALUES (NULL)"));

        const int ConstraintViolation = 19;
        Assert.Equal(ConstraintViolation, error.SqliteErrorCode);
    }
}
