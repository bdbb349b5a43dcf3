#include "workspace.hpp"

#include <system_error>

#include "couplet/trusted/base/collections.hpp"

#include "features.hpp"

namespace couplet::lsp {

Document* Workspace::find(const Json& params) {
  const auto found = documents_.find(params.at("textDocument").at("uri"));
  return found == documents_.end() ? nullptr : &found->second;
}

void Workspace::open(const Json& params) {
  const Json& item = params.at("textDocument");
  Document opened(item.at("uri"), item.at("text"));
  opened.version = item.value("version", Json());
  published_.erase(opened.uri);
  documents_.insert_or_assign(item["uri"], std::move(opened));
  is_edited_ = true;
}

void Workspace::change(const Json& params) {
  Document* changed = find(params);
  if (changed == nullptr) return;
  is_edited_ = true;
  for (const Json& edit : params.at("contentChanges")) changed->change(edit);
  changed->version = params["textDocument"].value("version", Json());
  draft_ = changed->uri;
}

void Workspace::save(const Json& params) {
  if (Document* saved = find(params); saved != nullptr && options_.backend != check::Backend::Builtin)
    saved->save();
  is_edited_ = true;
}

void Workspace::close(const Json& params) {
  documents_.erase(params.at("textDocument").at("uri").get<std::string>());
  is_edited_ = has_news_ = true;
}

const Document* Workspace::document(const Json& params) {
  refresh(false);
  return find(params);
}

void Workspace::refresh(bool imports_too) {
  imports_too = std::exchange(is_edited_, false) || imports_too;
  Texts texts;
  for (const auto& [uri, each] : documents_) {
    if (imports_too) texts[identity_of(path_of_uri(uri))] = each.text();
  }
  if (const auto edited = documents_.find(std::exchange(draft_, {})); edited != documents_.end() && spare_)
    spare_->foresee(edited->first, edited->second.text());
  const auto hire = [&] { return spare_ ? std::move(spare_) : std::make_unique<Worker>(options_); };
  for (auto& entry : documents_) has_news_ |= entry.second.refresh(texts, imports_too, hire);
}

void Workspace::advance() {
  // An import that is not open can change with no word from the editor.
  constexpr std::chrono::seconds between_looks(1);
  const auto now = std::chrono::steady_clock::now();
  const bool is_due = now - looked_at_disk_ >= between_looks;
  if (is_due) looked_at_disk_ = now;
  for (auto& entry : documents_) has_news_ |= entry.second.collect();
  if (spare_) spare_->channel().exchange();
  if (spare_ && spare_->channel().ended()) spare_ = nullptr;
  refresh(is_due);
  if (std::exchange(has_news_, false)) publish();
  report_progress();
  reap_workers(false);
  const auto is_busy = [](const auto& entry) { return entry.second.is_checking(); };
  try {
    if (!spare_ && std::ranges::none_of(documents_, is_busy)) spare_ = std::make_unique<Worker>(options_);
  } catch (const std::system_error&) {
    // The next check tries again, and reports it.
  }
}

void Workspace::publish() {
  std::set<std::string> open;
  for (const auto& entry : documents_) open.insert(identity_of(path_of_uri(entry.first)));
  std::map<std::string, Json> now;
  for (const auto& [own, each] : documents_) {
    for (auto& [uri, diagnostics] : diagnostics_of(each, wishes)) {
      // An import that is open speaks for itself.
      if (uri != own && open.contains(identity_of(path_of_uri(uri)))) continue;
      Json& params = now[uri] = {{"uri", uri}, {"diagnostics", std::move(diagnostics)}};
      if (uri == own && wishes.diagnostic_versions && each.version.is_number_integer())
        params["version"] = each.version;
    }
  }
  for (const auto& entry : published_) {
    if (!now.contains(entry.first))
      tell("textDocument/publishDiagnostics", {{"uri", entry.first}, {"diagnostics", Json::array()}});
  }
  for (const auto& [uri, params] : now) {
    if (published_[uri] != params) tell("textDocument/publishDiagnostics", params);
  }
  published_ = std::move(now);
  if (wishes.lens_refresh) ask("workspace/codeLens/refresh", nullptr);
}

void Workspace::take_answer(const Json& response) {
  for (auto& [uri, progress] : progress_) {
    if (response.value("id", Json()) == progress.request) progress.granted = !response.contains("error");
  }
}

void Workspace::report_progress() {
  if (!wishes.progress) return;
  const auto token_of = [](int request) { return "couplet-" + std::to_string(request); };
  const auto report = [&](const Progress& progress, const Json& value) {
    tell("$/progress", {{"token", token_of(progress.request)}, {"value", value}});
  };
  std::erase_if(progress_, [&](const auto& entry) {
    const auto found = documents_.find(entry.first);
    const bool is_over = found == documents_.end() || !found->second.progress();
    if (is_over && entry.second.shown) report(entry.second, {{"kind", "end"}});
    return is_over;
  });
  for (const auto& [uri, each] : documents_) {
    const std::optional<int> reached = each.progress();
    if (!reached) continue;
    Progress& progress = progress_[uri];
    if (progress.request == 0) {
      progress.request = requests_ + 1;
      ask("window/workDoneProgress/create", {{"token", token_of(progress.request)}});
    }
    // A token may be used only once the editor has agreed to it.
    if (!progress.granted) continue;
    if (!progress.shown)
      report(progress, {{"kind", "begin"},
                        {"title", "EasyCrypt"},
                        {"message", each.analysis().report.file_name()},
                        {"percentage", 0}});
    if (*reached > progress.shown.value_or(0)) report(progress, {{"kind", "report"}, {"percentage", *reached}});
    progress.shown = std::max(*reached, progress.shown.value_or(0));
  }
}

void Workspace::ask(const std::string& method, const Json& params) {
  Json request = {{"jsonrpc", "2.0"}, {"id", ++requests_}, {"method", method}};
  if (!params.is_null()) request["params"] = params;
  editor_.send(request);
}

void Workspace::tell(const std::string& method, const Json& params) {
  editor_.send({{"jsonrpc", "2.0"}, {"method", method}, {"params", params}});
}

std::vector<const Channel*> Workspace::channels() const {
  std::vector<const Channel*> all = {&editor_};
  for (const auto& entry : documents_) append(all, entry.second.channels());
  return all;
}

}  // namespace couplet::lsp
