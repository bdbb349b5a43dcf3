// Potentials of any sign. The product is shown to follow a chain, and the potential to fall along that.
#include "couplet/trusted/kernel/stopping.hpp"

#include "numbers.hpp"

namespace couplet::emitter {
namespace {

using kernel::Runs;

std::string listed(const Terms& numbers, const Printer& printer) {
  return "[" + join(mapped(numbers, [&](const Term& each) { return printer(each); }), "; ") + "]";
}

/// That the potential falls from each stop.
class FallWriter {
 public:
  FallWriter(Emitter& emitter, GoalWriter& goals, const Chain& chain, const kernel::Calculus& calculus,
             const Origin& where)
      : emitter_(emitter),
        goals_(goals),
        chain_(chain),
        calculus_(calculus),
        where_(where),
        print_(chain.module.printer(emitter.words, "").in_style(Printer::Style::Arithmetic)) {}

  Script from(const Chain::Stop& stop, const std::string& known, const std::string& potential) {
    Fields fields = chain_.opening(stop, emitter_.words);
    fields.values.insert({{"known", known}, {"potential", potential}, {"law", chain_.step_from(stop, print_)}});
    Parts parts = {{"exit", stop.loop == nullptr ? stretch(stop, calculus_.start(), calculus_.whole())
                                                 : stretch(stop, calculus_.exit(*stop.loop, stop.after),
                                                           calculus_.runs_of(stop.after))}};
    if (stop.loop != nullptr)
      parts["round"] = stretch(stop, calculus_.round(*stop.loop), calculus_.round_of(*stop.loop));
    return fill("rounds/from", fields, where_, std::move(parts));
  }

 private:
  Script stretch(const Chain::Stop& from, const kernel::SideCondition& due, const Runs& runs) {
    const Origin where = goals_.origin(due.obligation.blame.span);
    const auto at_stop = [&](const Runs& stop, const Terms& known, const Printer& printer) {
      Parts parts;
      Fields fields = {{"final", stop.loop == nullptr},
                       {"bounded", bool(stop.stop.potential.bound)},
                       {"value", printer(stop.stop.potential.value, Printer::Sum)},
                       {"mean", printer(stop.mean, Printer::Sum)}};
      if (stop.stop.potential.bound) {
        const kernel::SideCondition within =
            calculus_.within_bound(from.loop, without_first(known, due.hypotheses.size()), stop.stop);
        parts["bound"] = goals_.step_for(within.hypotheses, within.obligation).use(printer, where);
      }
      if (stop.loop != nullptr) arrive(from, stop, known, printer, fields, parts);
      return fill("rounds/stop", fields, where, std::move(parts));
    };
    return fill(
        "rounds/stretch",
        {{"mean", print_(runs.mean, Printer::Atom)},
         {"limit", print_(due.obligation.formula.arg(1), Printer::Sum)}},
        where,
        {{"compare", goals_.step_for(due.hypotheses, due.obligation).use(print_, where, "pre")},
         {"runs", emit_walk(emitter_, goals_, "Rounds.falls", runs, due.hypotheses, print_, at_stop, where)}});
  }

  void arrive(const Chain::Stop& from, const Runs& stop, const Terms& known, const Printer& printer, Fields& fields,
              Parts& parts) {
    const Terms rank = substitute(chain_.stop_at(stop.loop).rank, stop.state);
    const auto [after, before] = std::ranges::mismatch(rank, from.rank);
    // A variant that the round leaves alone does not fall, which the last goal then shows.
    const std::size_t same = std::min(static_cast<std::size_t>(after - rank.begin()), rank.size() - 1);
    const Term lower = lang::all_of({lang::apply(Op::Less, {rank[same], from.rank[same]}),
                                     lang::apply(Op::Less, {lang::integer(0), from.rank[same]})});
    fields.values.insert({{"known", chain_.arrival(stop, printer)},
                          {"rank", listed(rank, printer)},
                          {"before", listed(from.rank, printer)},
                          {"same", std::vector<Fields>(same)}});
    parts["falls"] = emit_arrival(goals_, {{{lower, stop.loop->span}}, {}}, known, printer, where_);
    parts["arrival"] = emit_arrival(goals_, stop.stop, known, printer, where_);
  }

  Emitter& emitter_;
  GoalWriter& goals_;
  const Chain& chain_;
  const kernel::Calculus& calculus_;
  const Origin& where_;
  Printer print_;
};

}  // namespace

void NumberWriter::add_chain(const Chain& chain, bool has_ranks) {
  const auto named = [&](NameKind kind, const char* what) {
    return emitter_.names.of(kind, coupling_.name + " " + what);
  };
  const Printer code = module_.code_printer(emitter_.words).in_style(Printer::Style::Arithmetic);
  const std::string worth = Printer(code).fresh("worth");
  const auto assertion = [&](const kernel::Future& future) {
    return tree_of(
        chain.runs_of(future), "Xreal.Ep",
        [&](const Runs& stop, const Printer& printer) { return worth + " " + chain.place(stop, printer); }, code);
  };
  Printer in_memory = code;
  for (const auto& entry : module_.variables) in_memory.spell(entry.first, code(entry.first) + "{hr}");
  const auto follows = [&](const char* what, const lang::Statement* loop) {
    const Chain::Stop& stop = chain.stop_at(loop);
    const bool is_exit = std::string_view(what) == "exit";
    Fields fields = {{"what", std::string(what)},
                     {"code", !is_exit},
                     {"loop", loop != nullptr},
                     {"stop", Chain::applied(stop, in_memory)},
                     {"step", named(NameKind::Function, "step")},
                     {"worth", worth},
                     {"rest", chain.law_of(chain.runs_of(stop.after), in_memory)}};
    if (loop != nullptr) fields.values["round"] = chain.law_of(chain.runs_of({loop->body(), loop}), in_memory);
    return fill("rounds/follows", fields, where_);
  };
  const Stretches stretches = {
      assertion, [&] { return follows("start", nullptr); },
      [&](const lang::Statement& loop) { return follows("round", &loop); },
      [&](const lang::Statement& loop, const kernel::Future& /*after*/) { return follows("exit", &loop); }};
  const auto constructors = mapped(chain.stops, [&](const Chain::Stop& stop) {
    return stop.name +
           (stop.variables.empty()
                ? ""
                : " of " + join(mapped(stop.variables, [&](const Term& each) { return code(each.type(), true); }),
                                " & "));
  });
  shared_.values.insert(
      {{"stops", named(NameKind::Type, "stop")},
       {"step", named(NameKind::Function, "step")},
       {"rank", named(NameKind::Function, "rank")},
       {"follows", helper("follows the chain")},
       {"stop", Printer(code).fresh("stop")},
       {"first", of_inputs([&](const Printer& printer) { return Chain::applied(chain.stops[0], printer); })}});
  const Fields fields = {
      {"constructors", join(constructors, " | ")},
      {"type", result_type_},
      {"worth", worth},
      {"start", Chain::applied(chain.stops[0], code)},
      {"steps", chain.cases(code, [&](const Chain::Stop& stop) { return chain.step_from(stop, code); })},
      {"ranked", has_ranks},
      {"ranks", chain.cases(code, [&](const Chain::Stop& stop) { return listed(stop.rank, code); })}};
  add_paragraph(emitter_.helpers, filled("chain", fields, where_,
                                         {{"script", emit_stretches(module_.product.code, stretches, where_)}}));
  add_clone("rounds_of", has_ranks ? "Rounds" : "Stopping");
}

Term NumberWriter::stated_value(std::size_t index) const {
  const std::vector<lang::Measure> all = coupling_.measures();
  const Conclusion& conclusion = *all.at(index).conclusion;
  const auto earlier = std::ranges::count(slice(all, 0, index), &conclusion, &lang::Measure::conclusion);
  return measures_of(conclusion).at(static_cast<std::size_t>(earlier)).value;
}

Script NumberWriter::signed_mean(const Origin& where) {
  if (justified_ != nullptr && kernel::limit_in(justified_->by->rule) != nullptr) return stopped_mean(where);
  const Chain chain(emitter_, module_, coupling_, {});
  if (!shared_.values.contains("rounds_of")) add_chain(chain, true);
  const lang::Measure measure = coupling_.measures().at(measures_done_);
  const kernel::Calculus calculus(module_.product, coupling_, measure, measures_done_++);
  const Printer code = module_.code_printer(emitter_.words);
  const Printer own = module_.printer(emitter_.words, "").in_style(Printer::Style::Arithmetic);
  const auto known = [&](const Chain::Stop& stop) {
    const Term holds = emitter_.needs.terms.emplace_back(
        stop.loop == nullptr ? pre() : lang::all_of(terms_of(calculus.stop_at(stop.loop).known)));
    return own(holds, Printer::Negation);
  };
  const auto potential = [&](const Chain::Stop& stop) {
    return own(emitter_.needs.terms.emplace_back(
                   stop.loop == nullptr ? measure.bound : calculus.stop_at(stop.loop).potential.value),
               Printer::Atom);
  };
  const std::string parameters =
      join(mapped(module_.logical, [&](const Term& each) { return " " + own(each); }), "");
  const std::string ok = emitter_.names.numbered(NameKind::Function, coupling_.name + " known at");
  const std::string worth = emitter_.names.numbered(NameKind::Function, coupling_.name + " potential at");
  const std::string name = helper("descends");
  Fields fields = {{"ok", "(" + ok + parameters + ")"},
                   {"potential", "(" + worth + parameters + ")"},
                   {"descends", "(" + name + parameters + ")"},
                   {"value", function_of({}, stated_value(measures_done_ - 1))},
                   {"bound", start_(measure.bound, Printer::Atom)}};
  Fields definitions = fields;
  definitions.values.insert(
      {{"ok_name", ok},
       {"potential_name", worth},
       {"name", name},
       {"declared", own.declarations(module_.logical)},
       {"line", std::to_string(where.span.line)},
       {"oks", chain.cases(code,
                           [&](const Chain::Stop& stop) {
                             return join(joined(module_.frame(emitter_.words, ""), {known(stop)}), " /\\ ");
                           })},
       {"potentials", chain.cases(code, potential)}});
  FallWriter writer(emitter_, goals_, chain, calculus, where);
  Script script;
  for (const Chain::Stop& stop : chain.stops)
    append(script, fill("rounds/case", {}, where, {{"script", writer.from(stop, known(stop), potential(stop))}}));
  add_paragraph(emitter_.helpers, filled("descends", definitions, where, {{"script", script}}));
  return filled("signed_mean", fields, where);
}

}  // namespace couplet::emitter
