// The runs of programs, as a corollary speaks of them. A run is a variable, of which the logic knows only that it
// gives chances. The theorems about its program say the rest.
#pragma once

#include "couplet/trusted/lang/spec.hpp"

namespace couplet::lang {

/// What a run ends with: the result, and then each other variable that certainly has a value and may be read.
Terms outputs_of(const Program& program);
Term run_of(const Program& program);
/// Its arguments as one value.
inline Term input_of(const Terms& arguments) { return arguments.empty() ? boolean(true) : tuple(arguments); }

/// The chance of an event, or the mean of a number, which reads the last values of the variables on `side`.
Term measured(const Program& program, const Terms& arguments, Side side, const Term& subject);
/// That a mean exists. A chance always does.
Term existence_of(const Term& mean);
/// A formula, which also says that each mean in it exists wherever the premises and ranges around that hold.
Term with_existence(const Term& formula);
/// That each event on the two values has chances that differ by at most `bound`. `chance` takes the event.
Term within_distance(const Type& type, const std::function<Term(Side, const Term& event)>& chance,
                     const Term& bound);

/// What every run of a program is known to satisfy.
Terms basic_facts_of(const Program& program);
/// What a theorem says of the runs of its programs, for all its parameters and then all inputs: a formula for each
/// conclusion, and last for a claim's postcondition.
Terms facts_of(const Coupling& theorem);

}  // namespace couplet::lang
