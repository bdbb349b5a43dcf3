#include "document.hpp"

#include <system_error>

namespace couplet::lsp {
namespace {

using check::Verdict;

const Finding* kept_in(const std::map<std::string, Finding>& findings, const std::string& key) {
  const auto found = findings.find(key);
  return found == findings.end() ? nullptr : &found->second;
}

}  // namespace

void Document::change(const Json& edit) {
  const std::string& text = edit.at("text").get_ref<const std::string&>();
  if (edit.contains("range") && !edit["range"].is_null()) {
    const Lines lines(text_);
    const std::size_t start = lines.offset(edit["range"].at("start"));
    text_.replace(start, std::max(start, lines.offset(edit["range"].at("end"))) - start, text);
  } else {
    text_ = text;
  }
  is_changed_ = true;
}

bool Document::refresh(const Texts& texts, bool imports_too, const Hire& hire) {
  const bool is_new = std::exchange(is_changed_, false) || (imports_too && analysis_->is_outdated(texts));
  if (is_new) {
    analysis_ = std::make_shared<Analysis>(path_of_uri(uri), text_, texts);
    if (analysis_->report.spec) last_good_ = analysis_;
    forget_old_findings();
    check_builtin(hire);
    // A run that still bears on some theorem goes on, and so does one through a passing syntax error.
    const auto is_awaited = [&](const Theorem& each) { return easycrypt_.keys.contains(each.key); };
    if (analysis_->report.spec && std::ranges::none_of(analysis_->theorems, is_awaited))
      easycrypt_.worker = nullptr;
  }
  // EasyCrypt gets only what the built-in checker accepts, so it waits for that.
  if (!is_saved_ || builtin_.worker) return is_new;
  is_saved_ = false;
  check_easycrypt(hire);
  return true;
}

void Document::check_builtin(const Hire& hire) {
  if (builtin_.worker && builtin_.last_key == analysis_->key) return;
  builtin_.worker = nullptr;
  if (!analysis_->report.spec) return;
  check::Settled settled;
  std::set<std::string> open;
  for (const Theorem& each : analysis_->theorems) {
    const Finding* found = builtin_finding(each);
    if (found != nullptr) settled[each.name] = found->verdict;
    if (found == nullptr) open.insert(each.wider_key);
  }
  if (!open.empty() || file_finding() == nullptr) start(builtin_, {{"settled", settled}}, open, hire);
}

void Document::check_easycrypt(const Hire& hire) {
  std::erase_if(easycrypt_.findings, [](const auto& entry) { return entry.second.verdict != Verdict::Proved; });
  std::set<std::string> open;
  for (const Theorem& each : analysis_->theorems) {
    if (builtin_.findings.contains(each.key) && !easycrypt_.findings.contains(each.key)) open.insert(each.key);
  }
  const bool is_under_way = easycrypt_.worker && std::ranges::includes(easycrypt_.keys, open);
  if (!open.empty() && !is_under_way) start(easycrypt_, {{"easycrypt", true}}, open, hire);
}

void Document::start(Lane& lane, Json job, std::set<std::string> keys, const Hire& hire) {
  job["uri"] = uri;
  job["text"] = text_;
  job["imports"] = Json::object();
  for (const auto& [path, text] : analysis_->imported_texts()) job["imports"][uri_of_path(path)] = text;
  lane.keys = std::move(keys);
  lane.last_key = analysis_->key;
  lane.percent = 0;
  try {
    lane.worker = hire();
    lane.worker->channel().send(job);
  } catch (const std::system_error& error) {
    give_up(lane, std::string("no check could be started: ") + error.what());
  }
}

void Document::give_up(Lane& lane, const std::string& why) {
  const Json diagnostic = {{"anchor", nullptr},
                           {"code", "internal"},
                           {"message", why},
                           {"details", Json::array()},
                           {"severity", Severity::Error}};
  for (const std::string& key : lane.keys)
    lane.findings.emplace(key, Finding{.diagnostics = Json::array({diagnostic})});
  lane.worker = nullptr;
}

bool Document::collect(Lane& lane) {
  if (!lane.worker) return false;
  Channel& channel = lane.worker->channel();
  channel.exchange();
  bool has_news = false;
  while (const auto body = channel.receive()) {
    const Json reply = parse_json(*body);
    lane.percent = reply.value("progress", lane.percent);
    if (!reply.contains("key")) continue;
    has_news = true;
    lane.findings[reply["key"]] = {reply.value("verdict", Verdict::Unknown), reply.value("checked", ""),
                                   reply.value("hints", std::vector<std::string>()), reply.at("diagnostics")};
    if (reply.contains("verdict")) continue;
    lane.worker = nullptr;
    return true;
  }
  if (!channel.ended()) return has_news;
  give_up(lane, "the checker stopped without a verdict; `couplet check` may say why");
  return true;
}

bool Document::collect() {
  const bool from_builtin = collect(builtin_);
  return collect(easycrypt_) || from_builtin;
}

std::vector<const Channel*> Document::channels() const {
  std::vector<const Channel*> open;
  for (const Lane* lane : {&builtin_, &easycrypt_}) {
    if (lane->worker) open.push_back(&lane->worker->channel());
  }
  return open;
}

const Finding* Document::builtin_finding(const Theorem& theorem) const {
  const Finding* proved = kept_in(builtin_.findings, theorem.key);
  return proved != nullptr ? proved : kept_in(builtin_.findings, theorem.wider_key);
}

const Finding* Document::finding(const Theorem& theorem) const {
  static const Finding unchecked;
  const Finding* confirmed = kept_in(easycrypt_.findings, theorem.key);
  const Finding* found = confirmed != nullptr ? confirmed : builtin_finding(theorem);
  return found != nullptr || builtin_.worker ? found : &unchecked;
}

const Finding* Document::file_finding() const { return kept_in(builtin_.findings, analysis_->key); }

bool Document::awaits_easycrypt(const Theorem& theorem) const {
  return easycrypt_.worker && easycrypt_.keys.contains(theorem.key);
}

void Document::forget_old_findings() {
  // A few are kept, for an edit that is undone.
  constexpr std::size_t spare = 64;
  if (!last_good_) return;
  std::set<std::string> current = {last_good_->key};
  for (const Theorem& each : last_good_->theorems) current.insert({each.key, each.wider_key});
  for (Lane* lane : {&builtin_, &easycrypt_}) {
    if (lane->findings.size() > current.size() + spare)
      std::erase_if(lane->findings, [&](const auto& entry) { return !current.contains(entry.first); });
  }
}

}  // namespace couplet::lsp
