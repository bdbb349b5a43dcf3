// The language server, through a client of the protocol and through Emacs.
#include <csignal>
#include <fstream>

#include <fmt/core.h>

#include "couplet/support/text.hpp"
#include "couplet/trusted/base/collections.hpp"

#include "editor/client.hpp"
#include "helpers.hpp"

namespace couplet::test {
namespace {

const std::string accepted = "proved, checked by the built-in checker";
const std::string under_way = "checking...";

const std::string two_theorems = R"(const n : int where n > 0
fun twice(v : int) : int = 2 * v
program Pad(m : bool)
  key ~~ {0,1}
  return key xor m
program Die(low : int)
  x ~~ [low..low + n]
  return twice(x)
coupling hidden : Pad ~ Pad
  conclude same(res{1}, res{2})
end
coupling higher : Die ~ Die
  requires low{1} >= low{2}
  conclude res{1} dominates res{2}
end
)";

Json place(int line, int character) { return {{"line", line}, {"character", character}}; }
Json stretch(int line, int from, int to) { return {{"start", place(line, from)}, {"end", place(line, to)}}; }

std::vector<pid_t> children_of(pid_t parent) {
  std::vector<pid_t> children;
  for (const fs::directory_entry& task : fs::directory_iterator(fmt::format("/proc/{}/task", parent))) {
    std::ifstream listing(task.path() / "children");
    for (pid_t each = 0; listing >> each;) children.push_back(each);
  }
  return children;
}

/// Waits for it to end.
bool ends(pid_t process) {
  for (int looks = 0; looks < 6000; ++looks) {
    std::string status;
    std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
    if (status.empty() || status.find(") Z ") != std::string::npos) return true;
    poll(nullptr, 0, 10);
  }
  return false;
}

Json wishing_progress() {
  Json wishes = editor::full_wishes();
  wishes["capabilities"]["window"]["workDoneProgress"] = true;
  return wishes;
}

class Session : public editor::Client {
 public:
  explicit Session(const std::string& text, const Words& options = {"--backend", "builtin"},
                   const Json& wishes = editor::full_wishes())
      : Client(options) {
    request("initialize", wishes);
    open(uri, text);
  }

  Json ask(const std::string& what, Json params = Json::object()) {
    params["textDocument"] = {{"uri", uri}};
    return request("textDocument/" + what, params).at("result");
  }
  std::string hover(int line, int character) {
    return ask("hover", {{"position", place(line, character)}}).at("contents").at("value");
  }
  Json first_error() {
    for (const Json& each : published[uri]["diagnostics"]) {
      if (each["severity"] == 1) return each;
    }
    return nullptr;
  }
  void save() { notify("textDocument/didSave", {{"textDocument", {{"uri", uri}}}}); }

  Workspace folder;
  std::string uri = "file://" + (folder / "a%20spec.cpl").string();
};

/// A stand-in for EasyCrypt that starts, leaves its process id in a file, and never ends.
class StuckEasyCrypt : public Workspace {
 public:
  StuckEasyCrypt() {
    write("easycrypt",
          fmt::format("#!/bin/sh\necho $$ >{0}.new; mv {0}.new {0}\nexec sleep 600\n", (*this / "pid").string()),
          true);
  }
  [[nodiscard]] Words options() const { return {"--easycrypt", (*this / "easycrypt").string()}; }
  [[nodiscard]] pid_t started_by(Session& session) const {
    fs::remove(*this / "pid");
    session.save();
    session.wait_until([&] { return fs::exists(*this / "pid"); });
    return std::stoi(read(*this / "pid"));
  }
};

}  // namespace

TEST_CASE("lsp: an error stands at its UTF-16 columns, whatever comes before it") {
  // Two units, a letter in two parts, a character that is not seen, and a line separator that is no line to an
  // editor.
  Session session("const k : int\r\n(* \U0001F3B2 e\u0301\u200B\u2028 *) lemma l : k = kk\r\n");
  CHECK(session.first_error()["range"] == stretch(1, 28, 30));
  session.change(session.uri, {{"range", stretch(1, 28, 29)}, {"text", ""}});
  CHECK(session.settle(session.uri) == Words{accepted});
  session.change(session.uri, {{"range", stretch(1, 26, 27)}, {"text", "= )"}});
  CHECK(session.first_error()["code"] == "syntax");
}

TEST_CASE("lsp: only the theorems that an edit touches are checked again") {
  Session session(two_theorems);
  REQUIRE(session.settle(session.uri) == Words{accepted, accepted});
  const auto at_once_after = [&](const std::string& from, const std::string& to) {
    session.retype(session.uri, replaced(two_theorems, from, to));
    const Words first = session.said(session.uri, "verdict-");
    session.settle(session.uri);
    return first;
  };
  CHECK(at_once_after("program Pad", "// a note\n\nprogram   Pad") == Words{accepted, accepted});
  CHECK(at_once_after("key xor m", "m xor key") == Words{under_way, accepted});
  CHECK(at_once_after("2 * v", "-2 * v") == Words{accepted, under_way});
  CHECK_THAT(session.said(session.uri, "verdict-").at(1), StartsWith("refuted"));
  CHECK(at_once_after("n > 0", "n > 1") == Words{under_way, under_way});
  CHECK(at_once_after("coupling higher", "lemma l : n > -1\ncoupling higher") ==
        Words{accepted, under_way, under_way});
}

TEST_CASE("lsp: no verdict outlives what it rests on") {
  const std::string chained =
      "program P(x : int) return x\ncoupling up : P ~ P requires x{1} <= x{2} ensures res{1} <= res{2} end\n"
      "coupling on : P ~ P requires x{1} <= x{2} via P(x{1}) by up, up ensures res{1} <= res{2} end\n";
  Session session(chained);
  CHECK(session.settle(session.uri) == Words{accepted, accepted});
  session.retype(session.uri, replaced(chained, "{2} ensures res{1} <= res{2}", "{2} ensures res{1} < res{2}"));
  CHECK_THAT(session.settle(session.uri).at(1), StartsWith("failed"));
  session.retype(session.uri, "const k : int\nassume k > 0\nlemma l : k > 0");
  CHECK(session.settle(session.uri) == Words{accepted});
  session.retype(session.uri, "const k : int\nlemma l : k > 0\nassume k > 0");
  CHECK_THAT(session.settle(session.uri).at(0), StartsWith("failed"));
  session.retype(session.uri, "const k : int\nassume k > 0\nassume k < 0\nlemma l : k > 0");
  CHECK(session.settle(session.uri) == Words{"unknown, not checked"});
  CHECK(session.first_error()["code"] == "contradiction");
}

TEST_CASE("lsp: a refutation shows its instance alone, and moves with its text") {
  const std::string wrong = replaced(two_theorems, "key xor m", "key and m");
  Session session(wrong);
  CHECK(session.settle(session.uri).at(0) == "refuted, checked by the built-in checker and exact evaluation");
  CHECK(session.said(session.uri).size() == 3);
  CHECK_THAT(session.said(session.uri, "refuted").at(0),
             StartsWith("counterexample: this claim is false when m{1} = "));
  session.retype(session.uri, "\n\n" + wrong);
  CHECK(session.first_error()["range"] == stretch(11, 11, 31));
}

TEST_CASE("lsp: imports are followed, on disk and in other buffers") {
  Session session("import \"part.cpl\"\nlemma l : k > 0\n");
  const std::string part = "file://" + (session.folder / "part.cpl").string();
  CHECK(session.first_error()["code"] == "import");
  session.folder.write("part.cpl", "\nconst k : integer\n");
  session.wait_until([&] { return !session.said(part).empty(); });
  CHECK(session.published[part]["diagnostics"][0]["range"] == stretch(1, 10, 17));
  CHECK_THAT(session.said(session.uri).at(0), StartsWith("part.cpl:2:11: there is no type"));
  session.open(part, "const k : int where k > 1\n");
  session.wait_until([&] { return session.said(session.uri) == Words{accepted}; });
  CHECK(session.ask("definition", {{"position", place(1, 10)}}) ==
        Json{{"uri", part}, {"range", stretch(0, 6, 7)}});
  session.retype(part, "const k : int\n");
  session.wait_until([&] { return !session.said(session.uri, "verdict-refuted").empty(); });
}

TEST_CASE("lsp: hover, definitions, the outline and completion") {
  Session session(two_theorems);
  session.settle(session.uri);
  CHECK_THAT(session.hover(4, 10), Contains("key : bool"));
  CHECK_THAT(session.hover(1, 31), Contains("v : int"));
  CHECK_THAT(session.hover(13, 12), Contains("res : int"));
  CHECK_THAT(session.hover(6, 19), Contains("const n : int where n > 0"));
  CHECK_THAT(session.hover(8, 11), Contains(accepted) && Contains("couple key by"));
  const auto defined = [&](int line, int character) {
    return session.ask("definition", {{"position", place(line, character)}}).at("range");
  };
  CHECK(defined(12, 14) == stretch(5, 12, 15));
  CHECK(defined(7, 10) == stretch(1, 4, 9));
  CHECK(defined(1, 31) == stretch(1, 10, 11));
  CHECK(defined(11, 25) == stretch(5, 8, 11));
  CHECK(mapped(session.ask("documentSymbol"), [](const Json& each) { return each["name"].get<std::string>(); }) ==
        Words{"n", "twice", "Pad", "Die", "hidden", "higher"});
  CHECK(session.ask("codeLens").at(1).at("command").at("title") == accepted);

  session.change(session.uri, {{"range", stretch(13, 0, 0)}, {"text", "  invariant (lo\n"}});
  const Words offered = mapped(session.ask("completion", {{"position", place(13, 15)}}),
                               [](const Json& each) { return each["label"].get<std::string>(); });
  for (const char* word : {"low", "x", "twice", "couple"}) CHECK(contains(offered, word));
  for (const char* word : {"lo", "key", "while"}) CHECK_FALSE(contains(offered, word));
  CHECK_THAT(session.hover(4, 10), Contains("key : bool"));
}

TEST_CASE("lsp: an action writes the hints in, and the formatter is offered") {
  Session session(two_theorems);
  session.settle(session.uri);
  const Json here = {{"range", stretch(9, 3, 3)}};
  const Json actions = session.ask("codeAction", here);
  REQUIRE(actions.size() == 1);
  const Json edit = actions[0].at("edit").at("changes").at(session.uri).at(0);
  CHECK(edit["range"] == stretch(10, 0, 0));
  session.change(session.uri, {{"range", edit["range"]}, {"text", edit["newText"]}});
  CHECK(session.settle(session.uri) == Words{accepted, accepted});
  CHECK(session.ask("codeAction", here).empty());

  session.retype(session.uri, replaced(two_theorems, "  key ~~ ", "key~~"));
  CHECK(session.ask("formatting").at(0).at("newText") == two_theorems);
}

TEST_CASE("lsp: a client that announces nothing gets the plainest forms") {
  const Workspace folder;
  folder.write("part.cpl", "type T = A | B\n");
  editor::Client client({"--backend", "builtin", "--clientProcessId", std::to_string(getpid())});
  client.request("initialize", {{"capabilities", Json::object()}});
  const std::string uri = "file:" + (folder / "spec.cpl").string();
  const Json document = {
      {"uri", uri}, {"version", 1}, {"text", two_theorems + "import \"part.cpl\"\ntype U = C | D"}};
  client.notify("textDocument/didOpen", {{"textDocument", document}});
  client.wait_until([&] { return client.said(uri) == Words{accepted, accepted}; });
  CHECK_FALSE(client.published[uri].contains("version"));
  const auto ask = [&](const std::string& what) {
    const Json params = {{"textDocument", document}, {"position", place(8, 11)}, {"range", stretch(9, 3, 3)}};
    return client.request("textDocument/" + what, params).at("result");
  };
  CHECK_THAT(ask("hover").dump(), Contains("plaintext") && !Contains("```"));
  CHECK_THAT(ask("documentSymbol").dump(), Contains("location") && !Contains("children") && !Contains(":22"));
  CHECK(ask("codeAction").empty());
}

TEST_CASE("lsp: only the kinds of action that are asked for are offered") {
  Session session(two_theorems);
  session.settle(session.uri);
  const auto offered = [&](const char* kind) {
    return session.ask("codeAction", {{"range", stretch(9, 3, 3)}, {"context", {{"only", {kind}}}}}).size();
  };
  CHECK(offered("quickfix") == 1);
  CHECK(offered("source.organizeImports") == 0);
}

TEST_CASE("lsp: a progress token is used only if it is granted") {
  const StuckEasyCrypt stuck;
  for (const bool refuses : {false, true}) {
    Session session(two_theorems, stuck.options(), wishing_progress());
    session.refuses = refuses;
    const auto was_sent = [&](const std::string& method) {
      return std::ranges::any_of(session.log, [&](const Json& each) { return each.value("method", "") == method; });
    };
    session.save();
    session.wait_until([&] { return was_sent("window/workDoneProgress/create"); });
    // The server has taken the answer in by the time that it replies to two more requests.
    for (int round = 0; round < 2; ++round) session.hover(4, 10);
    CHECK(was_sent("$/progress") == !refuses);
  }
}

TEST_CASE("lsp: a bound name has its type after the spec around it is dropped") {
  Session session(
      "type Way = Down | Up\nfun f(v : int) : int = v\nlemma l : let w = (f(1), Up) in w = w\nlemma m : slip");
  CHECK_THAT(session.hover(2, 32), Contains("w : int * Way"));
}

TEST_CASE("lsp: nothing that it is sent ends the server") {
  editor::Client early({});
  CHECK(early.request("textDocument/hover", {})["error"]["code"] == -32002);
  CHECK(early.finish() == 1);

  Session session(two_theorems);
  const auto framed = [](const std::string& body) {
    return fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  };
  for (const std::string& bytes :
       Words{"noise\r\n\r\n", "Content-Length: -4\r\n\r\n", "Content-Length: 99999999999999999999\r\n\r\n",
             "Content-Length: x" + repeated("y", 2000), framed("{"), framed("[]"), framed("7"),
             framed(repeated("[", 50'000)), framed(R"({"id": {}, "method": 1})"), framed(R"({"id": 3})"),
             framed(R"({"method": "textDocument/didChange", "params": 1})"),
             framed(R"({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": 1}}})")})
    session.send_bytes(bytes);
  CHECK(session.request("no/such", {})["error"]["code"] == -32601);
  CHECK(session.request("textDocument/hover", {{"textDocument", 5}})["error"]["code"] == -32602);
  const Json far = {{"textDocument", {{"uri", session.uri}}}, {"position", {{"line", 1e114}, {"character", 0}}}};
  CHECK(session.request("textDocument/hover", far)["error"]["code"] == -32602);

  session.send_bytes(framed(fmt::format(
      R"({{"method": "textDocument/didChange", "params": {{"textDocument": {{"uri": "{}"}}, "contentChanges": [{{"text": "(* \ud83c {} *) lemma l : 1 = 2"}}]}}}})",
      session.uri, "\xFF")));
  session.wait_until([&] { return !session.said(session.uri, "verdict-refuted").empty(); });

  Words texts = {"",
                 std::string(3, '\0'),
                 repeated("(", 5000),
                 repeated("// filler\n", 120'000),
                 "import \"/dev/zero\"",
                 "import",
                 "(*",
                 "program",
                 "type = |"};
  for (std::size_t cut = 0; cut < two_theorems.size(); cut += 7)
    texts.push_back(two_theorems.substr(0, cut) + two_theorems.substr(std::min(cut + 5, two_theorems.size())));
  for (const std::string& text : texts) {
    session.retype(session.uri, text);
    for (const Json& position :
         {place(0, 0), place(0, 8), place(8, 19), place(12, 13), place(999, 999), place(-1, -1)}) {
      for (const char* what : {"hover", "definition", "completion"})
        CHECK_NOTHROW(session.ask(what, {{"position", position}}));
    }
    for (const char* what : {"documentSymbol", "codeLens", "codeAction", "formatting"})
      CHECK_NOTHROW(session.ask(what, {{"range", stretch(9, 0, 1)}}));
  }
  session.retype(session.uri, two_theorems);
  CHECK(session.settle(session.uri) == Words{accepted, accepted});
  CHECK(session.request("shutdown", {}).contains("result"));
  CHECK(children_of(session.server()).empty());
  session.notify("exit", {});
  CHECK(session.finish() == 0);
}

TEST_CASE("lsp: a newer edit stops the older check, and a worker that dies gives no verdict") {
  const StuckEasyCrypt stuck;
  Session session(two_theorems, stuck.options());
  const pid_t first = stuck.started_by(session);
  session.wait_until(
      [&] { return session.said(session.uri, "verdict-").at(0) == accepted + "; EasyCrypt is running"; });
  session.retype(session.uri, "lemma other : 1 < 2");
  CHECK(ends(first));

  const pid_t second = stuck.started_by(session);
  for (const pid_t worker : children_of(session.server())) kill(worker, SIGTERM);
  session.wait_until([&] { return !session.said(session.uri, "verdict-unknown").empty(); });
  CHECK(ends(second));
  session.retype(session.uri, two_theorems + "lemma more : 1 < 2");
  CHECK(session.settle(session.uri) == Words(3, accepted));
}

TEST_CASE("lsp: however the server ends, no process is left") {
  const StuckEasyCrypt stuck;
  for (const int signal : {0, SIGTERM, SIGKILL}) {
    Session session(two_theorems, stuck.options());
    const pid_t easycrypt = stuck.started_by(session);
    const std::vector<pid_t> processes = joined(children_of(session.server()), {easycrypt});
    kill(session.server(), signal);
    session.finish();
    CHECK(std::ranges::all_of(processes, ends));
  }
}

TEST_CASE("lsp: EasyCrypt checks on save, with progress") {
  if (!has_easycrypt()) return;
  Session session(two_theorems, {}, wishing_progress());
  CHECK(session.settle(session.uri) == Words{accepted, accepted});
  session.save();
  const auto stage = [](const Json& message) {
    return message.value(Json::json_pointer("/params/value/kind"), "");
  };
  session.wait_until([&] { return stage(session.log.back()) == "end"; });
  CHECK(contains(mapped(session.log, stage), "report"));
  CHECK_THAT(session.said(session.uri).at(0), StartsWith(accepted + " and EasyCrypt"));
  session.retype(session.uri, replaced(two_theorems, "key xor m", "m xor key"));
  const Words verdicts = session.settle(session.uri);
  CHECK(verdicts.at(0) == accepted);
  CHECK_THAT(verdicts.at(1), Contains("EasyCrypt"));
}

TEST_CASE("lsp: Emacs shows verdicts and errors through Eglot") {
  const Workspace workspace;
  const std::string emacs = "emacs --batch -f package-initialize ";
  if (workspace.shell(emacs + "-l eglot").status != 0) return fmt::print("SKIPPED: there is no Emacs with Eglot\n");
  workspace.write("pad.cpl", two_theorems.substr(0, two_theorems.find("coupling higher")));
  const Finished finished =
      workspace.shell(fmt::format("PATH=$(dirname \"$COUPLET\"):$PATH {} -L {} -l {} pad.cpl", emacs,
                                  check::shell_quoted(source_path("editors/emacs")),
                                  check::shell_quoted(source_path("tests/editor/eglot-test.el"))));
  INFO(finished.output);
  CHECK(finished.status == 0);
  CHECK_THAT(finished.output, Contains("[hidden] couplet") && Contains(accepted) && Contains("[kye]") &&
                                  Contains("[same(res{1}, res{2})]") && Contains("*) key xor m\n"));
}

}  // namespace couplet::test
