#include "client.hpp"

#include <chrono>

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "couplet/trusted/base/collections.hpp"

namespace couplet::editor {

Json full_wishes() {
  return parse_json(R"({"capabilities": {"textDocument": {
      "hover": {"contentFormat": ["markdown"]},
      "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
      "publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
      "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}})");
}

Client::Client(const std::vector<std::string>& options) {
  std::vector<std::string> words = joined({COUPLET_PROGRAM, "lsp"}, options);
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  std::array<int, 2> ends = {};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0 || (server_ = fork()) < 0)
    throw std::runtime_error("cannot start the server");
  if (server_ == 0) {
    dup2(ends[1], STDIN_FILENO);
    dup2(ends[1], STDOUT_FILENO);
    execv(arguments[0], arguments.data());
    _exit(2);
  }
  close(ends[1]);
  socket_ = ends[0];
  channel_.emplace(socket_, socket_);
}

Client::~Client() {
  if (socket_ >= 0) finish();
}

int Client::finish() {
  close(std::exchange(socket_, -1));
  int status = 0;
  waitpid(server_, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void Client::wait_until(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(5);
  while (!condition()) {
    if (const auto body = channel_->receive()) {
      const Json message = parse_json(*body);
      if (message.value("method", "") == "textDocument/publishDiagnostics") {
        published[message["params"]["uri"]] = message["params"];
      } else {
        log.push_back(message);
      }
      if (message.contains("method") && message.contains("id")) {
        const Json refusal = {{"code", -32603}, {"message", "no"}};
        channel_->send({{"jsonrpc", "2.0"},
                        {"id", message["id"]},
                        {refuses ? "error" : "result", refuses ? refusal : Json()}});
      }
      continue;
    }
    if (channel_->ended() || std::chrono::steady_clock::now() > deadline)
      throw std::runtime_error("the server does not answer");
    lsp::Channel::await({&*channel_}, 100);
    channel_->exchange();
  }
}

Json Client::request(const std::string& method, const Json& params) {
  const Json id = "request " + std::to_string(++serial_);
  channel_->send({{"jsonrpc", "2.0"}, {"id", id}, {"method", method}, {"params", params}});
  wait_until([&] { return !log.empty() && log.back().value("id", Json()) == id; });
  return log.back();
}

void Client::notify(const std::string& method, const Json& params) {
  channel_->send({{"jsonrpc", "2.0"}, {"method", method}, {"params", params}});
  channel_->flush();
}

void Client::send_bytes(const std::string& bytes) {
  if (write(socket_, bytes.data(), bytes.size()) < 0) throw std::runtime_error("the server does not listen");
}

void Client::open(const std::string& uri, const std::string& text) {
  notify("textDocument/didOpen",
         {{"textDocument", {{"uri", uri}, {"languageId", "couplet"}, {"version", ++serial_}, {"text", text}}}});
  wait_until([&] { return published[uri]["version"] == serial_; });
}

void Client::change(const std::string& uri, const Json& edit) {
  notify("textDocument/didChange",
         {{"textDocument", {{"uri", uri}, {"version", ++serial_}}}, {"contentChanges", Json::array({edit})}});
  wait_until([&] { return published[uri]["version"] == serial_; });
}

std::vector<std::string> Client::said(const std::string& uri, const std::string& code) {
  std::vector<std::string> messages;
  for (const Json& each : published[uri]["diagnostics"]) {
    if (each.at("code").get<std::string>().starts_with(code)) messages.push_back(each.at("message"));
  }
  return messages;
}

std::vector<std::string> Client::settle(const std::string& uri) {
  wait_until([&] { return said(uri, "verdict-checking").empty(); });
  return said(uri, "verdict-");
}

}  // namespace couplet::editor
