using System.Diagnostics;

namespace BeeSharp.Tests;

public sealed class JobTests : Sandbox
{
    /// <summary>Holes, negative values, a Boolean, and hidden variables with several values for one solution.</summary>
    private const string Mixed = """
        new_int(x,[-3,-1,0,2-5])
        new_int(y,0,4)
        new_bool(b)
        new_int(s,-3,9)
        new_temp_int(t,0,9)
        int_plus(x,y,s)
        int_neq(x,y)
        int_lt(s,t)
        bool_array_or([b,h,g])
        int_gt_reif(y,2,h)
        int_lt_reif(x,0,g)

        """;

    private string JobFolder => At(OperatingSystem.IsWindows() ? "the job" : "the \"job\"");

    [Theory]
    [InlineData("--cases 1")]
    [InlineData("--cases 7")]
    [InlineData("--cases 7 --no-simplify")]
    [InlineData("--cases 1000")]
    [InlineData("--on x,b")]
    [InlineData("--on s,y,s")]
    public void The_cases_cover_every_solution_exactly_once(string options)
    {
        string[] expected =
        [
            .. from x in new[] { -3, -1, 0, 2, 3, 4, 5 } from y in Enumerable.Range(0, 5) from b in new[] { "true", "false" }
               where x != y && x + y < 9 && (b == "true" || y > 2 || x < 0) select $"x = {x} y = {y} b = {b} s = {x + y}",
        ];
        Split(Mixed, "--all " + options);
        foreach (string shard in new[] { "1/3", "2/3", "3/3" }) Work("--shard", shard);
        Assert.Equal(expected.Order(), Collect().Solutions.Order());
        Assert.Equal(Complete, Collect().Status);
    }

    [Fact]
    public void Refuted_cases_are_dropped()
    {
        Assert.Equal("3 cases\n", Split(Sum, "--on y,x").Output);
        Directory.Delete(JobFolder, recursive: true);
        Assert.StartsWith("0 cases", Split(Sum + "int_gt(x,3)").Output);
        Assert.Equal(new(0, Unsatisfiable + "\n", "0 of 0 cases done\n"), Collect());
    }

    [Theory]
    [InlineData("--cases 5")]
    [InlineData("--on x")]
    public void A_wide_domain_is_cut_into_ranges(string options)
    {
        Split("new_int(x,0,1000000000000)\nint_mod(x,400000000000,7)\n", "--all " + options);
        Work();
        Assert.Equal(["x = 400000000007", "x = 7", "x = 800000000007"], Collect().Solutions.Order());
    }

    [Fact]
    public void Unsatisfiable_needs_every_case()
    {
        Split("new_int(x,1,4)\n" + Pigeons(6), "--on x");
        Work("--shard", "1/2");
        Assert.Equal(new(0, Unknown + "\n", "2 of 4 cases done\n"), Collect());
        Assert.Matches(@"^case 2: no solution .*\ncase 4: no solution .*\n$", Work().Error);
        Assert.Equal(new(0, Unsatisfiable + "\n", "4 of 4 cases done\n"), Collect());
    }

    [Fact]
    public void One_solution_settles_the_question_for_all_workers()
    {
        Split(Sum, "--on x");
        Work("--shard", "2/3");
        Assert.Equal("the job has its answer\n", Work("--shard", "1/3").Error);
        Assert.Equal(new(0, "x = 2\ny = 3\n----------\n", "1 of 3 cases done\n"), Collect());
    }

    [Fact]
    public void A_limited_enumeration_stops_at_its_limit()
    {
        Split(Mixed + "solve satisfy(12)", "--on y");
        Assert.Contains("the job has its answer", Work().Error);
        Assert.Equal((12, ""), (Collect().Solutions.Distinct().Count(), Collect().Status));
    }

    [Theory]
    [InlineData("minimize s", "s = -3", 1)]
    [InlineData("minimize s", "s = -3", 2)]
    [InlineData("maximize s", "s = 8", 1)]
    [InlineData("maximize s", "s = 8", 2)]
    public void An_optimum_needs_every_case(string goal, string best, int firstShard)
    {
        Split($"{Mixed}solve {goal}", "--on y");
        Work("--shard", $"{firstShard}/2");
        Assert.Equal((1, ""), (Collect().Solutions.Length, Collect().Status));
        Work();
        Assert.EndsWith($"{best}\n----------\n{Complete}\n", Collect().Output);
        Assert.Contains("\"status\":\"optimal\"", Bee("collect", JobFolder, "--json").Output);
    }

    [Fact]
    public void Cases_that_a_lost_solution_had_closed_are_solved_again()
    {
        Split(Sum + "solve minimize x", "--on x");
        Work();
        Assert.Equal(["1"], Directory.GetFiles(InJob("best")).Select(Path.GetFileName));
        File.WriteAllText(InJob("best/1"), "");
        Assert.Equal(Unknown + "\n", Collect().Output);
        Work("--shard", "3/3");
        Assert.Equal("x = 3\ny = 2\n----------\n", Collect().Output);
        Work();
        Assert.Equal($"x = 1\ny = 4\n----------\n{Complete}\n", Collect().Output);
    }

    [Fact]
    public void A_FlatZinc_job_needs_no_file_outside_its_folder()
    {
        string model = Write("m.fzn",
            "var 1..9: x :: output_var;\nvar 1..9: t;\nconstraint int_times(t, t, x);\nconstraint int_lt(x, 9);\nsolve maximize t;\n");
        Bee("split", model, "-o", At("moved"), "--cases", "3").Succeeded();
        File.Delete(model);
        Directory.Move(At("moved"), JobFolder);
        Work();
        Assert.Equal($"x = 4;\n----------\n{Complete}\n", Collect().Output);
    }

    [Theory]
    [InlineData("cut", "cut short")]
    [InlineData("edited", "checksum")]
    [InlineData("duplicate", "duplicate of the result of case 1")]
    [InlineData("foreign", "another job")]
    [InlineData("no solution", "not a solution")]
    [InlineData("other case", "a solution of another case")]
    [InlineData("repeated", "a solution twice")]
    public void A_bad_result_is_not_counted_and_is_redone(string damage, string message)
    {
        Split(Sum, "--all --on x");
        Work();
        string sound = File.ReadAllText(InJob("results/2"));
        File.WriteAllText(InJob("results/2"), damage switch
        {
            "cut" => sound[..sound.IndexOf("exhausted", StringComparison.Ordinal)],
            "edited" => sound.Replace("solution 2 3\n", ""),
            "duplicate" => File.ReadAllText(InJob("results/1")),
            "foreign" => Mutations.Resealed(sound.Replace("job ", "job 0")),
            "no solution" => Mutations.Resealed(sound.Replace("solution 2 3", "solution 2 4")),
            "other case" => Mutations.Resealed(sound.Replace("solution 2 3", "solution 1 4")),
            _ => Mutations.Resealed(sound.Replace("solution 2 3", "solution 2 3\nsolution 2 3")),
        });
        File.Copy(InJob("results/1"), InJob("results/01"));

        Ran ran = Collect();
        Assert.Equal([SumSolutions[0], SumSolutions[2]], ran.Solutions);
        Assert.Equal("", ran.Status);
        Assert.All([message, "01' is not counted", "2 of 3 cases done"], text => Assert.Contains(text, ran.Error));
        Work();
        Assert.Equal(SumSolutions, Collect().Solutions);
        Assert.Equal(Complete, Collect().Status);
    }

    [Fact]
    public void Mutated_files_give_true_solutions_or_a_clean_error()
    {
        var random = new Random(5);
        Split(Sum, "--all --on x");
        Work();
        for (int round = 0; round < 300; round++)
        {
            string path = InJob(round % 2 == 0 ? "job" : "results/2"), sound = File.ReadAllText(path);
            File.WriteAllText(path, Mutations.Resealed(Mutations.Of(sound, random)));
            Ran ran = Bee("collect", JobFolder);
            if (ran.Code != 0) ran.Failed(1, "error: ");
            Assert.Empty(ran.Solutions.Except(SumSolutions));
            File.WriteAllText(path, sound);
        }
    }

    [Fact]
    public void A_killed_worker_loses_only_its_current_case_and_a_running_one_stops_for_an_answer()
    {
        // Case 1 is refuted quickly, case 2 takes for ever, and case 3 has a solution.
        Split("new_int(x,1,3)\nint_neq_reif(x,1,not1)\nint_neq_reif(x,2,not2)\n" + Pigeons(6, "not1").Replace('p', 'q')
            + Pigeons(16, "not2"), "--on x");
        using (Process killed = Start(Executable, "work", JobFolder))
        {
            Assert.StartsWith("case 1: no solution", NextLine(killed, killed.StandardError));
            killed.Kill();
            killed.WaitForExit();
        }
        Assert.Equal(new(0, Unknown + "\n", "1 of 3 cases done\n"), Collect());

        File.Delete(InJob("results/1"));
        using Process running = Start(Executable, "work", JobFolder);
        Assert.StartsWith("case 1: no solution", NextLine(running, running.StandardError));
        Work("--shard", "3/3");
        Assert.Equal(new(0, "", "the job has its answer\n"), Finish(running));
        Assert.Equal(["x = 3"], Collect().Solutions);
    }

    [Fact]
    public void Submit_passes_text_as_text_and_the_answer_cancels_the_waiting_shards()
    {
        WriteScript("scancel", """echo "$@" > cancelled""");
        WriteScript("sbatch", """
            while case $1 in -*) ;; *) false ;; esac; do printf '%s\n' "$1" >> options; shift; done
            SLURM_ARRAY_JOB_ID=42 SLURM_ARRAY_TASK_ID=2 sh "$@" && echo 'Submitted batch job 42'
            """);
        Split(Sum, "--on x");
        Ran ran = Shell("""PATH=$PWD:$PATH bee submit the* --seed 5 --no-simplify -- '--comment=a "b" $(c)' --time=5""").Succeeded();
        Assert.Equal("Submitted batch job 42\n", ran.Output);
        Assert.Subset(
            File.ReadAllLines(At("options")).ToHashSet(), new HashSet<string> { "--array=1-3", "--comment=a \"b\" $(c)", "--time=5" });
        Assert.Equal("--state=PENDING 42\n", File.ReadAllText(At("cancelled")));
        Assert.Equal([SumSolutions[1]], Collect().Solutions);
    }

    [Fact]
    public void Submit_fits_the_array_to_the_cluster_and_checks_first()
    {
        WriteScript("scontrol", "echo 'MaxArraySize            = 3'");
        WriteScript("sbatch", """printf '%s\n' "$@" > words""");
        Split(Sum, "--on x");
        Ran Submit(string options) => Shell($"PATH=$PWD:$PATH bee submit the* {options}");
        Submit("--solver no-such-solver").Failed(1, "cannot find the solver");
        Assert.DoesNotContain("words", FileNames);

        Assert.Contains("dealt to 2 shards", Submit("--shards 2000 --at-once 1").Succeeded().Error);
        Assert.Matches(@"(?s)\n--array=1-2%1\n.*slurm\.sh\n2\n", File.ReadAllText(At("words")));
        Assert.All(["--array=1", "-a 1", "--arr 1"], own => Assert.Contains("do not run", Submit($"-- {own}").Succeeded().Error));
        Assert.DoesNotContain("warning", Submit("-- --account=a").Succeeded().Error);
    }

    [Fact]
    public void Mistakes_are_explained_and_destroy_nothing()
    {
        string model = Write("m.bee", Mixed + "new_int(width,1,2)");
        Bee("split", model, "-o", Folder).Failed(1, "already exists");
        Bee("split", model, "-o", model).Failed(1, "already exists");
        Bee("split", model, "-o", JobFolder, "--on", "widht").Failed(2, "did you mean 'width'?");
        Bee("split", model, "-o", JobFolder, "--on", "t").Failed(2, "'t' is hidden");
        Bee("split", model, "-o", JobFolder, "--on", "x", "--cases", "2").Failed(2, "either");
        Bee("work", Folder).Failed(1, "is not a job folder");
        Assert.Equal(["m.bee"], FileNames);
    }

    private string InJob(string name) => Path.Combine(JobFolder, name);

    private Ran Split(string model, string options = "--cases 4") =>
        BeeWithInput(model, ["split", "-", "-o", JobFolder, .. options.Split(' ')]).Succeeded();

    private Ran Work(params string[] options) => Bee(["work", JobFolder, .. options]).Succeeded();

    private Ran Collect() => Bee("collect", JobFolder).Succeeded();
}
