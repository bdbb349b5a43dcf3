#!/bin/sh
# Rechecks each proof of this bundle with EasyCrypt alone. Set EASYCRYPT to use one that is not on PATH.
set -u
easycrypt=${EASYCRYPT:-easycrypt}
cd "$(dirname "$0")" || exit 2
known=$("$easycrypt" config 2>&1) || { echo "cannot run $easycrypt; see https://github.com/EasyCrypt/easycrypt" >&2; exit 3; }
set --
for prover in Z3 CVC5; do
  case $known in *"$prover@"*) set -- "$@" -p "$prover" ;; *) echo "warning: EasyCrypt does not know $prover" >&2 ;; esac
done
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
# In a fresh folder with a project file of its own, no stored result and no outside option can apply.
printf '[general]\ntimeout = 20\nquorum = 1\n' >"$work/easycrypt.project"
# Of the user's own settings, only the list of provers is kept.
why3=$(printf '%s\n' "$known" | sed -n '/^why3 configuration file/{n;s,^ */,/,p;}')
[ -z "$why3" ] || set -- "$@" -why3 "$why3"
mkdir "$work/easycrypt" && cp "$work/easycrypt.project" "$work/easycrypt/easycrypt.conf" || exit 2
export XDG_CONFIG_HOME="$work"
unset EC_IDIRS EC_RDIRS
status=0

recheck() {
  file=$1
  shift
  also=
  if [ ! -f "$file" ] || [ ! -r "$file" ] || [ ! -s "$file" ]; then
    printf 'MISSING    %s\n' "$file"
    status=1
    return
  fi
  # A theory of the library assumes nothing, and the files after it may load it.
  case $kind in theory) also='|axiom|axiomatized' && { cp "$file" "$work" || exit 2; } ;; esac
  # EasyCrypt also exits with 0 on a proof that is skipped or left open. So a false lemma is added at the end,
  # and the file passes only if EasyCrypt gets that far and refuses it.
  { cat "$file" && printf '\nlemma couplet_canary : false. proof. smt prover=[""]. qed.\n'; } >"$work/Proof.ec" || exit 2
  last=$(($(wc -l <"$work/Proof.ec")))
  (cd "$work" && "$easycrypt" compile -script -no-eco -timeout 20 "$@" Proof.ec) >"$work/log" 2>&1
  # A line that is one comment may say anything.
  if sed '/\*)./!s/^(\*.*\*)$//' "$file" | grep -Eqw "admit|admitted|abort|pragma$also"; then
    printf 'INCOMPLETE %s\n' "$file"
    status=1
  elif grep -q "^E critical Proof.ec: line $last .*cannot prove goal" "$work/log"; then
    printf 'accepted   %s\n' "$file"
  else
    printf 'REJECTED   %s\n' "$file"
    grep -v '^P ' "$work/log"
    if grep -q '^eager proc (' "$file"; then echo "This file needs EasyCrypt r2026.06 or later."; fi
    status=1
  fi
}

# A proof only loads the theories that it shares with others, and `require` checks nothing in them.
kind=theory
recheck ./CoupletAnalysis.ec "$@"
recheck ./CoupletArrays.ec "$@"
recheck ./CoupletSeries.ec "$@"
recheck ./CoupletAverages.ec "$@"
recheck ./CoupletSums.ec "$@"
recheck ./CoupletMeans.ec "$@"
recheck ./CoupletPotentials.ec "$@"
recheck ./CoupletSteps.ec "$@"
recheck ./CoupletCounting.ec "$@"
recheck ./CoupletCompounds.ec "$@"
recheck ./CoupletProducts.ec "$@"
recheck ./CoupletCells.ec "$@"
recheck ./CoupletWeighings.ec "$@"
recheck ./CoupletBalance.ec "$@"
recheck ./CoupletNumbers.ec "$@"
recheck ./CoupletBinomials.ec "$@"
recheck ./CoupletNoise.ec "$@"
recheck ./CoupletLaplace.ec "$@"
recheck ./CoupletBreaks.ec "$@"
recheck ./CoupletCarrying.ec "$@"
recheck ./CoupletChances.ec "$@"
recheck ./CoupletRatios.ec "$@"
recheck ./CoupletCosts.ec "$@"
recheck ./CoupletCharges.ec "$@"
recheck ./CoupletCloseness.ec "$@"
recheck ./CoupletDecks.ec "$@"
recheck ./CoupletRuns.ec "$@"
recheck ./CoupletViews.ec "$@"
recheck ./CoupletDeferral.ec "$@"
recheck ./CoupletDivision.ec "$@"
recheck ./CoupletLaws.ec "$@"
recheck ./CoupletLuck.ec "$@"
recheck ./CoupletRepetition.ec "$@"
recheck ./CoupletEnding.ec "$@"
recheck ./CoupletEvents.ec "$@"
recheck ./CoupletExact.ec "$@"
recheck ./CoupletExponentials.ec "$@"
recheck ./CoupletFactorials.ec "$@"
recheck ./CoupletFamilies.ec "$@"
recheck ./CoupletGroups.ec "$@"
recheck ./CoupletImages.ec "$@"
recheck ./CoupletRecursion.ec "$@"
recheck ./CoupletInduction.ec "$@"
recheck ./CoupletIntegers.ec "$@"
recheck ./CoupletInverses.ec "$@"
recheck ./CoupletTables.ec "$@"
recheck ./CoupletWeights.ec "$@"
recheck ./CoupletJoint.ec "$@"
recheck ./CoupletPaths.ec "$@"
recheck ./CoupletMasses.ec "$@"
recheck ./CoupletPairing.ec "$@"
recheck ./CoupletMaximal.ec "$@"
recheck ./CoupletTails.ec "$@"
recheck ./CoupletMoments.ec "$@"
recheck ./CoupletOverlaps.ec "$@"
recheck ./CoupletPowers.ec "$@"
recheck ./CoupletRates.ec "$@"
recheck ./CoupletRounds.ec "$@"
recheck ./CoupletRows.ec "$@"
recheck ./CoupletShifting.ec "$@"
recheck ./CoupletSigns.ec "$@"
recheck ./CoupletStarts.ec "$@"
recheck ./CoupletStopping.ec "$@"
recheck ./CoupletTermwise.ec "$@"
recheck ./CoupletUnknowns.ec "$@"
kind=proof
recheck ./above_threshold.ec "$@"
recheck ./additive_shares.ec "$@"
recheck ./amplification.ec "$@"
recheck ./ballot.ec "$@"
recheck ./balls_into_bins.ec "$@"
recheck ./beaver_triple.ec "$@"
recheck ./best_offer.ec "$@"
recheck ./biased_coins.ec "$@"
recheck ./biased_coins_via.ec "$@"
recheck ./bigger_dice.ec "$@"
recheck ./binomial_count.ec "$@"
recheck ./birth_death.ec "$@"
recheck ./birth_death_table.ec "$@"
recheck ./birthday_problem.ec "$@"
recheck ./branching.ec "$@"
recheck ./chernoff_bound.ec "$@"
recheck ./coupon_mean.ec "$@"
recheck ./coupon_tail.ec "$@"
recheck ./cube_mixing.ec "$@"
recheck ./cycle_mixing.ec "$@"
recheck ./cycle_rotation.ec "$@"
recheck ./dice_symmetry.ec "$@"
recheck ./die_to_coin.ec "$@"
recheck ./dining_cryptographers.ec "$@"
recheck ./doeblin.ec "$@"
recheck ./doeblin_time.ec "$@"
recheck ./ehrenfest_time.ec "$@"
recheck ./endless_bank.ec "$@"
recheck ./exchangeable.ec "$@"
recheck ./fair_duration.ec "$@"
recheck ./gamblers_ruin.ec "$@"
recheck ./glauber.ec "$@"
recheck ./glauber_time.ec "$@"
recheck ./grid_walk.ec "$@"
recheck ./guessing.ec "$@"
recheck ./hard_core.ec "$@"
recheck ./hard_core_mixing.ec "$@"
recheck ./history_lemma.ec "$@"
recheck ./hypercube.ec "$@"
recheck ./hypercube_rate.ec "$@"
recheck ./inventory.ec "$@"
recheck ./ising.ec "$@"
recheck ./ising_time.ec "$@"
recheck ./laplace_mechanism.ec "$@"
recheck ./large_cut.ec "$@"
recheck ./lazy_walk.ec "$@"
recheck ./local_lemma.ec "$@"
recheck ./lottery.ec "$@"
recheck ./modulo_bias.ec "$@"
recheck ./monty_hall.ec "$@"
recheck ./no_two_heads.ec "$@"
recheck ./noisy_max.ec "$@"
recheck ./oblivious_transfer.ec "$@"
recheck ./one_time_pad.ec "$@"
recheck ./open_cluster.ec "$@"
recheck ./opinion_poll.ec "$@"
recheck ./percolation.ec "$@"
recheck ./poisson_spread.ec "$@"
recheck ./polya_urn.ec "$@"
recheck ./private_retrieval.ec "$@"
recheck ./quasigroup_pad.ec "$@"
recheck ./queue.ec "$@"
recheck ./random_graph.ec "$@"
recheck ./random_oracle.ec "$@"
recheck ./random_sum.ec "$@"
recheck ./random_surfer.ec "$@"
recheck ./random_transposition.ec "$@"
recheck ./random_walk.ec "$@"
recheck ./randomized_response.ec "$@"
recheck ./rejection_sampling.ec "$@"
recheck ./reservoir.ec "$@"
recheck ./ruin_time.ec "$@"
recheck ./secret_share.ec "$@"
recheck ./shift_cipher.ec "$@"
recheck ./sparse_vector.ec "$@"
recheck ./stable_answer.ec "$@"
recheck ./synchronizing_word.ec "$@"
recheck ./torus.ec "$@"
recheck ./torus_mixing.ec "$@"
recheck ./torus_time.ec "$@"
recheck ./two_digits.ec "$@"
recheck ./union_bound.ec "$@"
recheck ./urn_martingale.ec "$@"
recheck ./vernam.ec "$@"
recheck ./von_neumann.ec "$@"
recheck ./waiting_time.ec "$@"
recheck ./walk_distance.ec "$@"
recheck ./walk_mixing.ec "$@"
recheck ./walk_returns.ec "$@"
recheck ./walk_tail.ec "$@"
exit $status
