namespace Mn102.Tests.Toolchain;

public sealed class PreprocessorTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Fact]
    public void Every_line_of_a_conditional_names_the_option_that_chooses_a_branch()
    {
        var source = Repository.Data("faults", "conditionals.S");
        var warnings = _build.Asm("a.bin", source).Err.Split('\n').Where(line => line.Contains("--cpp"));

        Assert.Equal(["3", "5", "7"], warnings.Select(line => line[source.Length..].Split(':')[1]));
        OutsideProgram.Find("cpp");
        Assert.Equal("00010800", _build.Ours(source, "--cpp", "--strict", "-DMODEL=1"));
        Assert.Equal("00020800", _build.Ours(source, "--cpp", "--strict"));
    }

    [Theory]
    [InlineData("#include <defs.h>")]
    [InlineData("#  include \"defs.h\" /* names */")]
    [InlineData("#include HEADER")]
    [InlineData("#define sp a3")]
    [InlineData("#define save(r) mov r,(a3)")]
    [InlineData("# define SPEED 2")]
    [InlineData("#undef speed")]
    [InlineData("#ifdef debug")]
    [InlineData("\t# ifndef DEBUG // why")]
    [InlineData("#if 0")]
    [InlineData("#if(A)")]
    [InlineData("#if defined A && !defined(b)")]
    [InlineData("# if MODEL > 1\n# endif")]
    [InlineData("#if fast\n#endif")]
    [InlineData("#elif MODEL == 2")]
    [InlineData("#else")]
    [InlineData("#endif /* DEBUG */")]
    [InlineData("#error no such model")]
    [InlineData("#warning \"untested\"")]
    [InlineData("#pragma once")]
    [InlineData("# pragma pack(1)")]
    [InlineData("#line 20 \"a.c\"")]
    public void A_directive_names_the_option(string lines) =>
        Assert.Matches(@"a\.s:1:\d+: warning: .*--cpp", _build.Asm("a.bin", _build.Sources(lines + "\nnop")).Err);

    [Theory]
    [InlineData("# if the count is zero, stop\n# else go on\n# else")]
    [InlineData("#if you change this, change the table\n#else it breaks")]
    [InlineData("# if d0 == LIMIT\n# else\n# endif")]
    [InlineData("# if zero\n# if OK\n#if needed")]
    [InlineData("# define the stack\n#define the stack\n# define ROM addresses\n# define constants")]
    [InlineData("# include the header\n#include the checksum\n#includes")]
    [InlineData("# error\n# error handler\n#error handling\n# warning: slow\n#warning: slow")]
    [InlineData("# line 21\n#line 21 is decoded here")]
    [InlineData("#APP\n#NO_APP\n#\n##define X 1\n# #include \"old.h\"")]
    [InlineData("/*\n#define X 1\n*/")]
    [InlineData("# 1 \"a.S\"\n#pragma pack")]
    public void A_comment_passes_without_a_warning(string lines) =>
        Assert.Equal(new Command(0, "", ""), _build.Asm("a.bin", _build.Sources(lines + "\nnop")));

    [Fact]
    public void A_file_that_cpp_does_not_see_is_named_as_such()
    {
        OutsideProgram.Find("cpp");
        var source = Repository.Data("faults", "cpp-advice.s");
        var result = _build.Asm("a.bin", source, "--cpp");

        Assert.Contains("cpp does not see files that .include reads", result.Err);
        Assert.DoesNotContain("--cpp", result.Err);
        Assert.Equal("8002", _build.Ours(source, "--cpp"));
    }

    [Theory]
    [InlineData("asm", "--listing", "outer.h")]
    [InlineData("asm", "--map", "inner é.h")]
    [InlineData("asm", "--map", "empty.h")]
    [InlineData("run", "--trace", "inner é.h")]
    public void No_output_replaces_a_file_that_cpp_has_read(string command, string option, string header)
    {
        OutsideProgram.Find("cpp");
        _build.Folder.Write("outer.h", "#include \"inner é.h\"\n#include <empty.h>\n");
        _build.Folder.Write("inner é.h", "#define N 1\n");
        _build.Folder.Write("empty.h", "");
        var source = _build.Folder.Write("a.S", [.. "#include \"outer.h\"\nmov N,d0\n.ascii \""u8, 0xE9, .. "\"\n"u8]);
        var before = File.ReadAllBytes(_build[header]);
        string[] rest = command == "asm" ? ["-o", _build["a.bin"]] : ["--for", "1us"];

        Command
            .Run([command, source, "--cpp", "-I", _build[""], option, _build[header], .. rest])
            .AssertRefused(header, "already reads");
        Assert.Equal(before, File.ReadAllBytes(_build[header]));
    }
}
