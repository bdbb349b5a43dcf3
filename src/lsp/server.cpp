// Requests and their answers.
#include <csignal>

#include <unistd.h>

#include "couplet/lsp/serve.hpp"
#include "couplet/syntax/format.hpp"

#include "features.hpp"
#include "workspace.hpp"

namespace couplet::lsp {
namespace {

enum class Fault {
  Parse = -32700,
  Request = -32600,
  Method = -32601,
  Parameters = -32602,
  Internal = -32603,
  TooEarly = -32002
};

struct Refusal {
  Fault fault;
  std::string message;
};

Json formatting(const Document& document, const Json& /*params*/, const Wishes& /*wishes*/) {
  try {
    const std::string text = syntax::formatted(Source("", document.text()));
    if (text == document.text()) return Json::array();
    return Json::array({{{"range", Lines(document.text()).range(0, document.text().size())}, {"newText", text}}});
  } catch (const InputError&) {
    return nullptr;  // The error is among the diagnostics.
  }
}

const std::map<std::string, Json (*)(const Document&, const Json&, const Wishes&)> questions = {
    {"textDocument/hover", hover},
    {"textDocument/definition", definition},
    {"textDocument/documentSymbol", document_symbols},
    {"textDocument/completion", completion},
    {"textDocument/codeLens", code_lenses},
    {"textDocument/codeAction", code_actions},
    {"textDocument/formatting", formatting}};

const std::map<std::string, void (Workspace::*)(const Json&)> notices = {
    {"textDocument/didOpen", &Workspace::open},
    {"textDocument/didChange", &Workspace::change},
    {"textDocument/didSave", &Workspace::save},
    {"textDocument/didClose", &Workspace::close}};

class Server {
 public:
  explicit Server(const check::Options& options) : workspace_(std::in_place, options, editor_) {}
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server() {
    workspace_.reset();
    reap_workers(true);
    editor_.flush();
  }

  int run(int editor_process) {
    constexpr int idle_ms = 1000;
    const auto editor_lives = [&] {
      return editor_process > 0 && (kill(editor_process, 0) == 0 || errno == EPERM);
    };
    // From inside a container, the editor's process cannot be seen at all.
    const bool is_watched = editor_lives();
    while (!editor_.ended() && (!is_watched || editor_lives())) {
      advance();
      Channel::await(workspace_ ? workspace_->channels() : std::vector<const Channel*>{&editor_}, idle_ms);
      editor_.exchange();
      // All that has come is taken in first, so a burst of edits is checked once.
      while (const auto body = editor_.receive()) {
        if (!handle(*body)) return workspace_ ? 1 : 0;
      }
    }
    return workspace_ ? 1 : 0;
  }

 private:
  void advance() {
    try {
      if (workspace_) workspace_->advance();
    } catch (const std::exception& error) {
      // Editors keep this stream as the server's log.
      static_cast<void>(std::fprintf(stderr, "couplet: internal error: %s\n", error.what()));
    }
  }

  /// Returns false on `exit`.
  bool handle(const std::string& body) {
    Json message;
    try {
      message = parse_message(body);
    } catch (const std::exception& error) {
      refuse(nullptr, {Fault::Parse, error.what()});
      return true;
    }
    if (message.contains("result") || message.contains("error")) {
      if (workspace_) workspace_->take_answer(message);
      return true;
    }
    const Json id = message.contains("id") ? message["id"] : Json();
    const bool has_method = message.contains("method") && message["method"].is_string();
    if (!has_method || !(id.is_null() || id.is_string() || id.is_number())) {
      refuse(id.is_primitive() ? id : Json(),
             {Fault::Request, "a request has a method, and a number or a string for its id"});
      return true;
    }
    if (message["method"] == "exit") return false;
    std::optional<Refusal> refusal;
    try {
      if (id.is_null()) take_notice(message["method"], message["params"]);
      if (!id.is_null())
        editor_.send({{"jsonrpc", "2.0"}, {"id", id}, {"result", answer(message["method"], message["params"])}});
    } catch (const Refusal& refused) {
      refusal = refused;
    } catch (const Json::exception& error) {
      refusal = {Fault::Parameters, error.what()};
    } catch (const std::exception& error) {
      refusal = {Fault::Internal, error.what()};
    }
    if (refusal && !id.is_null()) refuse(id, *refusal);
    return true;
  }

  void refuse(const Json& id, const Refusal& refusal) {
    editor_.send(
        {{"jsonrpc", "2.0"}, {"id", id}, {"error", {{"code", refusal.fault}, {"message", refusal.message}}}});
  }

  void take_notice(const std::string& method, const Json& params) {
    if (is_initialized_ && workspace_ && notices.contains(method)) (*workspace_.*notices.at(method))(params);
  }

  Json answer(const std::string& method, const Json& params) {
    if (!workspace_) throw Refusal{Fault::Request, "the server has been shut down"};
    if (method == "initialize") return initialize(params);
    if (!is_initialized_) throw Refusal{Fault::TooEarly, "`initialize` comes first"};
    if (method == "shutdown") {
      workspace_.reset();
      reap_workers(true);
      return nullptr;
    }
    if (!questions.contains(method)) throw Refusal{Fault::Method, "couplet does not offer " + method};
    const Document* document = workspace_->document(params);
    return document == nullptr ? Json() : questions.at(method)(*document, params, workspace_->wishes);
  }

  Json initialize(const Json& params) {
    workspace_->wishes = wishes_in(params);
    is_initialized_ = true;
    constexpr int incremental = 2;
    return {
        {"capabilities",
         {{"positionEncoding", "utf-16"},
          {"textDocumentSync", {{"openClose", true}, {"change", incremental}, {"save", {{"includeText", false}}}}},
          {"hoverProvider", true},
          {"definitionProvider", true},
          {"documentSymbolProvider", true},
          {"completionProvider", {{"resolveProvider", false}}},
          {"codeLensProvider", {{"resolveProvider", false}}},
          {"codeActionProvider", true},
          {"documentFormattingProvider", true}}},
        {"serverInfo", {{"name", "couplet"}, {"version", COUPLET_VERSION}}}};
  }

  Channel editor_{STDIN_FILENO, STDOUT_FILENO};
  /// Empty after `shutdown`.
  std::optional<Workspace> workspace_;
  bool is_initialized_ = false;
};

}  // namespace

int serve(const check::Options& options, int editor_process) {
  // A worker may end while it is being written to.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  return Server(check::Checker(options).options()).run(editor_process);
}

}  // namespace couplet::lsp
