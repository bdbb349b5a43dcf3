// Arguments, and the last word on anything that a command throws.
#include "couplet/cli/run.hpp"

#include <thread>

#include <CLI/CLI.hpp>

#include "couplet/support/interrupt.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "commands.hpp"

namespace couplet::cli {
namespace {

using Command = int (*)(const Arguments&, Output&);

const std::map<std::string, check::Backend> backends = {{"auto", check::Backend::Auto},
                                                        {"builtin", check::Backend::Builtin},
                                                        {"easycrypt", check::Backend::EasyCrypt},
                                                        {"both", check::Backend::Both}};

class CommandLine {
 public:
  CommandLine() {
    options().jobs = std::max(1U, std::thread::hardware_concurrency());
    app_.set_version_flag("--version", "couplet " COUPLET_VERSION);
    app_.require_subcommand(0, 1);
    app_.footer("Exit status: 0 proved, 1 failed or refuted, 2 bad input or usage, 3 unknown.");

    CLI::App& check = with_checkers(
        with_specs(add("check", "Prove each coupling, claim and lemma, or find a counterexample", check_command)));
    check.add_flag("--watch", arguments.watch, "Check again whenever a file is saved");
    check.add_flag("--no-cache", no_cache_, "Run EasyCrypt even on a proof that it has accepted before");

    CLI::App& emit =
        with_timeout(with_specs(add("emit", "Write a self-contained DIR/<stem>.ec for each spec", emit_command)));
    emit.add_option("-o,--output", arguments.folder, "The folder to write in")->type_name("DIR")->required();
    emit.add_flag("--detailed", options().detailed, "State and prove every obligation by itself");

    CLI::App& eval =
        with_instance(add("eval", "Compute both distributions exactly, on given inputs", eval_command));
    eval.add_option("--sweep", arguments.eval.sweep, "Tabulate over a range: 'k = 0..50'")
        ->type_name("'NAME = A..B'");
    eval.add_option("--mixing", arguments.eval.mixing,
                    "Find the loop's stationary distribution, and the rounds that it takes to come this near")
        ->type_name("EPS");
    eval.add_option("--plot", arguments.plot, "Draw the distributions, or the sweep")->type_name("FILE.svg");
    eval.add_option("--rounds", arguments.eval.limits.rounds,
                    "Where to cut off a loop, unless a counter is nearing its end")
        ->type_name("N")
        ->capture_default_str();

    constexpr std::size_t most_runs = 10'000;
    CLI::App& trace =
        with_instance(add("trace", "Run both programs together, under the coupling of the proof", trace_command));
    trace.add_option("--seed", arguments.trace.seed, "The same seed gives the same run")
        ->check(CLI::NonNegativeNumber.description(""))
        ->type_name("N")
        ->capture_default_str();
    trace.add_option("--runs", arguments.trace.runs, "How many runs, each with the next seed")
        ->check(CLI::Range(std::size_t{1}, most_runs).description(""))
        ->type_name("N");
    trace
        .add_option("--show", arguments.trace.show,
                    "What to follow: 'pos', or 'pos{1} - pos{2}'; by default the result")
        ->type_name("EXPRESSION");
    trace.add_option("--plot", arguments.plot, "Draw the two paths")->type_name("FILE.svg");
    trace.add_option("--rounds", arguments.eval.limits.rounds, "Where to cut off a run")
        ->type_name("N")
        ->capture_default_str();

    with_timeout(with_one_spec(add("hints", "Print a spec with its inferred hints written in", hints_command)));

    CLI::App& bundle = with_checkers(with_specs(add("bundle", "Write the artifact for a paper", bundle_command)));
    bundle.add_option("-o,--output", arguments.folder, "The bundle's folder")->type_name("DIR")->required();

    CLI::App& verify = with_checkers(with_jobs(add("verify", "Check a bundle from scratch", verify_command)));
    verify.add_option("DIR", arguments.folder, "The bundle's folder")->type_name("")->required();

    CLI::App& format = add("fmt", "Set the indentation and spacing of specs, in place", fmt_command);
    format.add_option("FILE", arguments.files, "The specs")->type_name("")->required();
    format.add_flag("--check", arguments.check_only, "Change nothing, and exit with 1 if a file would change");

    CLI::App& server = with_checkers(
        add("lsp", "Serve an editor, by the Language Server Protocol on standard input and output", lsp_command));
    server.add_flag("--stdio")->description("Changes nothing; some editors pass it");
    server.add_option("--clientProcessId", arguments.editor, "End when this process does")->type_name("PID");

    with_easycrypt(add("doctor", "Say what is installed, what is missing, and how to get it", doctor_command));
  }

  /// Returns null after printing help or the version.
  Command parse(std::vector<std::string> words) {
    try {
      std::ranges::reverse(words);
      app_.parse(words);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return nullptr;
    } catch (const CLI::ParseError& error) {
      throw InputError({}, "usage", error.what(),
                       {"`couplet --help` lists the commands, and `couplet COMMAND --help` their options"});
    }
    if (app_.get_subcommands().empty())
      throw InputError({}, "usage", "no command given", {"try `couplet check FILE`, or `couplet --help`"});
    const Command command = commands_.at(app_.get_subcommands().front());
    options().backend = backends.at(backend_);
    options().time_limit = arguments.eval.time_limit = Seconds(seconds_);
    options().infer = !no_infer_;
    if ((command == check_command || command == lsp_command) && !no_cache_)
      options().cache = driver::default_cache();
    return command;
  }

  Arguments arguments;

 private:
  check::Options& options() { return arguments.options; }

  CLI::App& add(const std::string& name, const std::string& summary, Command command) {
    CLI::App* app = app_.add_subcommand(name, summary);
    app->add_flag("--json")->description("Print one JSON object on standard output");
    commands_[app] = command;
    return *app;
  }

  CLI::App& with_jobs(CLI::App& app) {
    constexpr unsigned most_jobs = 1024;
    app.add_option("-j,--jobs", options().jobs,
                   "How many files and couplings to work on at once; by default, one a core")
        ->check(CLI::Range(1U, most_jobs).description(""))
        ->type_name("N");
    return app;
  }

  CLI::App& with_specs(CLI::App& app) {
    app.add_option("FILE", arguments.files, "The specs")->type_name("")->required();
    app.add_flag("--no-infer", no_infer_, "Use only the hints that are written");
    return with_jobs(app);
  }

  CLI::App& with_one_spec(CLI::App& app) {
    app.add_option("FILE", arguments.files, "The spec")->type_name("")->required()->expected(1);
    return app;
  }

  CLI::App& with_instance(CLI::App& app) {
    app.add_option("--coupling", arguments.eval.coupling, "The coupling, if the file has several")
        ->type_name("NAME");
    app.add_option_function<std::string>(
           "--set", [&](const std::string& /*last*/) {}, "A value: 'k = 4', 'start{1} = 0', 'a(s) = 1/4'")
        ->type_name("'NAME = VALUE'")
        ->take_last()
        ->each([&](const std::string& setting) { arguments.eval.settings.push_back(setting); });
    return with_timeout(with_one_spec(app));
  }

  CLI::App& with_easycrypt(CLI::App& app) {
    app.add_option("--easycrypt", options().easycrypt, "The EasyCrypt program, if it is not on PATH")
        ->type_name("PATH");
    return with_timeout(app);
  }

  CLI::App& with_timeout(CLI::App& app) {
    app.add_option("--timeout", seconds_, "Seconds for one theorem, one evaluation, or one run of EasyCrypt")
        ->check(CLI::Range(0.001, 1e7).description(""))
        ->type_name("S")
        ->capture_default_str();
    return app;
  }

  CLI::App& with_checkers(CLI::App& app) {
    app.add_option("--backend", backend_, "Who checks; auto is both where EasyCrypt is on PATH, else builtin")
        ->check(CLI::IsMember(backends))
        ->type_name("")
        ->capture_default_str();
    return with_easycrypt(app);
  }

  CLI::App app_{"Coupling proofs from a few lines, checked by EasyCrypt.", "couplet"};
  std::map<const CLI::App*, Command> commands_;
  std::string backend_ = "auto";
  double seconds_ = check::Options().time_limit.count();
  bool no_infer_ = false;
  bool no_cache_ = false;
};

}  // namespace

int run(const std::vector<std::string>& arguments) {
  // A usage error must come out as JSON too, so this is known before the arguments are parsed.
  Output output(contains(arguments, "--json"));
  int status = 2;
  try {
    CommandLine line;
    const Command command = line.parse(arguments);
    if (command == nullptr) return 0;
    line.arguments.options.on_progress = [&](const std::string& file, int reached, int lines) {
      output.progress(file, reached, lines);
    };
    status = command(line.arguments, output);
  } catch (const check::Unwritten& error) {
    output.diagnostic(error.diagnostic());
    status = 3;
  } catch (const InputError& error) {
    output.diagnostic(error.diagnostic());
  } catch (const std::filesystem::filesystem_error& error) {
    output.diagnostic({{}, "io", error.code().message(), {}, Severity::Error, error.path1().string()});
  } catch (const std::bad_alloc&) {
    output.diagnostic({{}, "limit", "out of memory"});
  } catch (const Interrupted&) {
    status = 3;
  } catch (const std::exception& error) {
    output.diagnostic({{},
                       "internal",
                       std::string("internal error: ") + error.what(),
                       {"nothing more was proved; please report this with the spec"}});
    status = 3;
  }
  output.finish();
  return status;
}

}  // namespace couplet::cli
