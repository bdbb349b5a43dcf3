// Optional stopping. The product follows a chain, and each condition of the rule is a walk from each stop of that.
#include "couplet/trusted/kernel/stopping.hpp"

#include "numbers.hpp"

namespace couplet::emitter {
namespace {

using kernel::Runs;
using kernel::Stretch;

/// The lemmas about one potential along a chain.
class StoppingWriter {
 public:
  StoppingWriter(Emitter& emitter, GoalWriter& goals, const Chain& chain, const kernel::Stopping& stopping,
                 Term first_limit, const Origin& where)
      : emitter_(emitter),
        goals_(goals),
        chain_(chain),
        stopping_(stopping),
        calculus_(stopping.calculus),
        stretches_(calculus_.stretches()),
        first_limit_(std::move(first_limit)),
        where_(where),
        print_(chain.module.printer(emitter.words, "").in_style(Printer::Style::Arithmetic)) {}

  std::string known(const Chain::Stop& stop) {
    return print_(used(lang::all_of(stop.loop == nullptr ? calculus_.aim().known
                                                         : terms_of(calculus_.stop_at(stop.loop).known))),
                  Printer::Negation);
  }
  std::string potential(const Chain::Stop& stop) { return text(stretch_from(stop, false).potential.value); }

  // The start has no conditions of its own, so its limits are as large as they need to be.
  std::string limit_on_values(const Chain::Stop& stop) {
    return stop.loop != nullptr ? text(stopping_.limit) : larger("`|" + potential(stop) + "|", text(first_limit_));
  }
  std::string limit_on_squares(const Chain::Stop& stop) {
    if (stop.loop != nullptr) return text(times(stopping_.limit, stopping_.limit));
    const std::string first_move = text(stopping_.squares(stretches_[0]).mean);
    return larger(first_move, text(times(first_limit_, first_limit_)));
  }
  std::string rounds(const Chain::Stop& stop) {
    return stop.loop != nullptr ? potential(stop) : larger("0%r", text(calculus_.whole().mean));
  }

  Script is_within(const Chain::Stop& stop) {
    Fields fields = chain_.opening(stop, emitter_.words);
    fields.values.insert({{"known", known(stop)}, {"value", potential(stop)}, {"limit", limit_on_values(stop)}});
    if (stop.loop == nullptr) return fill("stopping/within", fields, where_);
    const kernel::Stop head = calculus_.stop_at(stop.loop);
    return fill("stopping/within", fields, where_,
                {{"size", size_of(stopping_.within(terms_of(head.known), head.potential.value), print_, "pre")}});
  }

  Script stays(const Chain::Stop& stop) {
    return drift_from(
        stop, true, [&](const Stretch& stretch, const Runs& end, const Terms& path, const Printer& printer) {
          if (end.loop != nullptr)
            return keeps_limit(stretch, end, stopping_.limit, limit_on_values(stop), printer);
          const Fields fields = {{"value", printer(end.stop.potential.value)}, {"limit", limit_on_values(stop)}};
          return fill(
              "stopping/ends_within", fields, where_,
              {{"size", size_of(stopping_.within(path, end.stop.potential.value, end.state), printer, "")}});
        });
  }

  Script is_steady(const Chain::Stop& stop, bool each_run) {
    Fields fields = chain_.opening(stop, emitter_.words);
    const Term square = times(stopping_.limit, stopping_.limit);
    if (each_run && stop.loop != nullptr) {
      fields.values["limit"] = text(stopping_.limit);
      const auto is_near = [&](const Stretch& stretch, const Runs& end, const Terms& path, const Printer& printer) {
        const kernel::SideCondition due = stopping_.move(stretch, path, end);
        const Fields near = {{"claim", printer(used(due.obligation.formula), Printer::Negation)},
                             {"final", end.loop == nullptr},
                             {"square", text(square)}};
        return fill("stopping/near", near, where_, {{"move", shown(due, printer, "")}});
      };
      return fill("stopping/by_steps", fields, where_, {{"drift", drift_from(stop, false, is_near)}});
    }
    const auto squares = [&](const Stretch& stretch) {
      const auto is_good = [&](const Stretch& /*from*/, const Runs& end, const Terms& /*path*/,
                               const Printer& printer) {
        return end.loop == nullptr ? plainly() : keeps_limit(stretch, end, square, limit_on_squares(stop), printer);
      };
      return walk(stretch, stopping_.squares(stretch), false, is_good,
                  stop.loop == nullptr ? Script{{"exact Stopping.larger_first.", where_}}
                                       : shown(stopping_.mean_square(stretch), print_, "pre"));
    };
    return fill("stopping/by_squares", fields, where_,
                {{"drift", drift_from(stop, false, [&](const auto&...) { return plainly(); })},
                 {"squares", from(stop, "tends", limit_on_squares(stop), false, squares)}});
  }

  // These two are for the calculus of the rounds to come.
  Script has_sign(const Chain::Stop& stop) {
    Fields fields = chain_.opening(stop, emitter_.words);
    fields.values.insert({{"known", known(stop)}, {"value", rounds(stop)}});
    return fill("stopping/sign", fields, where_,
                {{"sign", stop.loop == nullptr ? Script{{"exact Stopping.larger_first.", where_}}
                                               : shown(calculus_.sign(stop.loop), print_, "pre")}});
  }
  Script counts(const Chain::Stop& stop) {
    return from(stop, "counted", rounds(stop), true, [&](const Stretch& stretch) {
      return walk(
          stretch, calculus_.runs_of(stretch.code), false, [&](const auto&...) { return plainly(); },
          stop.loop == nullptr ? Script{{"exact Stopping.larger_second.", where_}}
                               : shown(counted_down(calculus_, stretch), print_, "pre"));
    });
  }

 private:
  /// Shows what else must hold where a run stops.
  using Good = std::function<Script(const Stretch&, const Runs&, const Terms& path, const Printer&)>;

  const Term& used(const Term& term) { return emitter_.needs.terms.emplace_back(term); }
  std::string text(const Term& term) { return print_(used(term), Printer::Atom); }
  static std::string larger(const std::string& a, const std::string& b) {
    return fmt::format("(Stopping.larger {} {})", a, b);
  }
  [[nodiscard]] Script plainly() const { return {{"by [].", where_}}; }

  [[nodiscard]] const Stretch& stretch_from(const Chain::Stop& stop, bool is_round) const {
    return *std::ranges::find_if(
        stretches_, [&](const Stretch& each) { return each.from == stop.loop && each.is_round == is_round; });
  }

  Script shown(const kernel::SideCondition& due, const Printer& printer, const std::string& source) {
    return goals_.step_for(due.hypotheses, due.obligation)
        .use(printer, goals_.origin(due.obligation.blame.span, {due.obligation}), source);
  }

  /// A lower bound has 1 minus the user's potential, so the limit has room for 1 more.
  Script size_of(const kernel::SideCondition& due, const Printer& printer, const std::string& source) {
    const Fields fields = {{"reversed", calculus_.aim().reversed},
                           {"limit", printer(due.obligation.formula.arg(1), Printer::Atom)}};
    return fill("stopping/size", fields, where_, {{"size", shown(due, printer, source)}});
  }

  Script keeps_limit(const Stretch& stretch, const Runs& end, const Term& limit, const std::string& before,
                     const Printer& printer) {
    return fill("stopping/keeps_limit",
                {{"after", printer(substitute(limit, end.state), Printer::Sum)},
                 {"before", before},
                 {"loop", stretch.from != nullptr}},
                where_);
  }

  Script from(const Chain::Stop& stop, const std::string& family, const std::string& value, bool opens,
              const std::function<Script(const Stretch&)>& script) {
    Fields fields = chain_.opening(stop, emitter_.words);
    if (!opens) fields.values["general"] = false;
    const bool is_loop = stop.loop != nullptr;
    fields.values.insert(
        {{"family", family},
         {"counted", family == "counted"},
         {"known", known(stop)},
         {"value", value},
         {"guard", is_loop ? print_(stop.loop->guard(), Printer::Atom) : "false"},
         {"round_law", is_loop ? chain_.law_of(chain_.runs_of({stop.loop->body(), stop.loop}), print_) : "witness"},
         {"exit_law", chain_.law_of(chain_.runs_of(stop.after), print_)}});
    Script round = is_loop ? script(stretch_from(stop, true)) : plainly();
    return fill("stopping/from", fields, where_,
                {{"round", std::move(round)}, {"exit", script(stretch_from(stop, false))}});
  }

  Script drift_from(const Chain::Stop& stop, bool opens, const Good& good) {
    return from(stop, "tends", potential(stop), opens, [&](const Stretch& stretch) {
      if (stretch.is_round)
        return walk(stretch, calculus_.round_of(*stop.loop), true, good,
                    shown(calculus_.round(*stop.loop), print_, "pre"));
      return walk(stretch, calculus_.runs_of(stretch.code), true, good,
                  shown(stop.loop == nullptr ? calculus_.start() : calculus_.exit(*stop.loop, stretch.code), print_,
                        "pre"));
    });
  }

  /// If it `arrives`, it also shows what is known at each stop.
  Script walk(const Stretch& stretch, const Runs& runs, bool arrives, const Good& good, Script compare) {
    const auto at_stop = [&](const Runs& end, const Terms& path, const Printer& printer) {
      const bool is_bounded = bool(end.stop.potential.bound);
      Fields fields = {{"bounded", is_bounded}, {"arrives", arrives && end.loop != nullptr}};
      Parts parts = {{"good", good(stretch, end, path, printer)}};
      if (is_bounded) {
        fields.values.insert({{"value", printer(end.stop.potential.value, Printer::Sum)},
                              {"mean", printer(end.mean, Printer::Sum)}});
        parts["bound"] = shown(
            calculus_.within_bound(stretch.from, without_first(path, stretch.known.size()), end.stop), printer, "");
      }
      if (arrives && end.loop != nullptr) {
        fields.values["known"] = chain_.arrival(end, printer);
        parts["arrival"] = emit_arrival(goals_, end.stop, path, printer, where_);
      }
      return fill("stopping/stop", fields, where_, std::move(parts));
    };
    const Fields fields = {{"mean", text(runs.mean)}};
    return fill(
        "stopping/stretch", fields, where_,
        {{"compare", std::move(compare)},
         {"runs", emit_walk(emitter_, goals_, stopping_family, runs, stretch.known, print_, at_stop, where_)}});
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const Chain& chain_;
  const kernel::Stopping& stopping_;
  const kernel::Calculus& calculus_;
  std::vector<Stretch> stretches_;
  Term first_limit_;
  const Origin& where_;
  Printer print_;
};

/// A step that is not a round goes to a loop that ends later in the code.
void add_in_order_of_ends(const lang::Block& code, std::vector<const lang::Statement*>& loops) {
  for (const lang::StatementPtr& each : code) {
    for (const lang::Block& block : each->effects().blocks) add_in_order_of_ends(block, loops);
    if (each->is<lang::form::While>()) loops.push_back(each.get());
  }
}

Script stop_by_stop(const Chain& chain, const Origin& where,
                    const std::function<Script(const Chain::Stop&)>& script) {
  Script all;
  for (const Chain::Stop& stop : chain.stops)
    append(all, fill("rounds/case", {}, where, {{"script", script(stop)}}));
  return all;
}

}  // namespace

Script NumberWriter::stopped_mean(const Origin& where) {
  using Stop = Chain::Stop;
  const kernel::Justification& by = *justified_->by;
  const Term& limit = kernel::limit_in(by.rule)->limit;
  const Term first = kernel::first_value(module_.product.code, coupling_, limit);
  const auto* moves = std::get_if<kernel::rule::BoundedMoves>(&by.rule);
  const Chain chain(emitter_, module_, coupling_, limit);
  const Printer code = module_.code_printer(emitter_.words);
  const Printer own = module_.printer(emitter_.words, "");
  const std::string parameters =
      join(mapped(module_.logical, [&](const Term& each) { return " " + own(each); }), "");
  // A field has the name, and another has it at the claim's parameters.
  const auto declare = [&](Fields& fields, const std::string& field, const std::string& name) {
    fields.values[field + "_name"] = name;
    fields.values[field] = parameters.empty() ? name : "(" + name + parameters + ")";
  };
  const auto named = [&](const char* what) {
    return emitter_.names.numbered(NameKind::Function, coupling_.name + " " + what);
  };

  const std::size_t index = measures_done_++;
  const lang::Measure measure = coupling_.measures().at(index);
  const kernel::Calculus calculus(module_.product, coupling_, measure, index);
  const kernel::Stopping stopping = {calculus, limit, by.span};
  StoppingWriter writer(emitter_, goals_, chain, stopping, first, where);
  if (!shared_.values.contains("rounds_of")) {
    add_chain(chain, false);
    shared_.values.insert({{"declared", own.declarations(module_.logical)}, {"moves", moves != nullptr}});
    declare(shared_, "ok", named("known at"));
    const auto known = [&](const Stop& stop) {
      return join(joined(module_.frame(emitter_.words, ""), {writer.known(stop)}), " /\\ ");
    };
    add_paragraph(emitter_.helpers, filled("known_at", {{"oks", chain.cases(code, known)}}, where_));
  }
  if (moves != nullptr && !shared_.values.contains("counts")) {
    const kernel::Calculus to_come = rounds_to_come(module_.product, coupling_);
    const kernel::Stopping counting = {to_come, limit, by.span};
    StoppingWriter counter(emitter_, goals_, chain, counting, first, where_);
    std::vector<const lang::Statement*> loops = {nullptr};
    add_in_order_of_ends(module_.product.code, loops);
    shared_.values.insert({{"running", named("running")},
                           {"order", named("order")},
                           {"few", helper("few stops")},
                           {"stop_count", std::to_string(loops.size())}});
    declare(shared_, "rounds", named("rounds at"));
    declare(shared_, "rounds_sign", helper("rounds at least zero"));
    declare(shared_, "counts", helper("counts"));
    const Fields fields = {
        {"guards",
         chain.cases(code,
                     [&](const Stop& stop) { return stop.loop == nullptr ? "false" : code(stop.loop->guard()); })},
        {"orders", chain.cases(code,
                               [&](const Stop& stop) {
                                 return std::to_string(loops.end() - std::ranges::find(loops, stop.loop) - 1);
                               })},
        {"numbers", chain.cases(code, [&](const Stop& stop) { return counter.rounds(stop); })}};
    const Script signs = stop_by_stop(chain, where_, [&](const Stop& stop) { return counter.has_sign(stop); });
    const Script counts = stop_by_stop(chain, where_, [&](const Stop& stop) { return counter.counts(stop); });
    add_paragraph(emitter_.helpers, filled("counts", fields, where_, {{"signs", signs}, {"script", counts}}));
  }
  Fields fields = {{"value", function_of({}, stated_value(index))},
                   {"bound", start_(measure.bound, Printer::Atom)},
                   {"line", std::to_string(where.span.line)},
                   {"potentials", chain.cases(code, [&](const Stop& stop) { return writer.potential(stop); })},
                   {"limits", chain.cases(code, [&](const Stop& stop) {
                      return moves != nullptr ? writer.limit_on_squares(stop) : writer.limit_on_values(stop);
                    })}};
  declare(fields, "potential", named("potential at"));
  declare(fields, "limit", named("limit at"));
  declare(fields, "steady", helper("steady"));
  Parts parts;
  if (moves == nullptr) {
    declare(fields, "within", helper("within"));
    parts["sizes"] = stop_by_stop(chain, where, [&](const Stop& stop) { return writer.is_within(stop); });
  }
  parts["script"] = stop_by_stop(chain, where, [&](const Stop& stop) {
    return moves != nullptr ? writer.is_steady(stop, moves->each_run) : writer.stays(stop);
  });
  add_paragraph(emitter_.helpers, filled("steady", fields, where, std::move(parts)));
  return filled("stopped_mean", fields, where);
}

}  // namespace couplet::emitter
