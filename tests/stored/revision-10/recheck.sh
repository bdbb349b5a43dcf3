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
recheck ./CoupletSums.ec "$@"
recheck ./CoupletMeans.ec "$@"
recheck ./CoupletPotentials.ec "$@"
recheck ./CoupletSteps.ec "$@"
recheck ./CoupletCounting.ec "$@"
recheck ./CoupletCompounds.ec "$@"
recheck ./CoupletProducts.ec "$@"
recheck ./CoupletCells.ec "$@"
recheck ./CoupletNoise.ec "$@"
recheck ./CoupletLaplace.ec "$@"
recheck ./CoupletBreaks.ec "$@"
recheck ./CoupletChances.ec "$@"
recheck ./CoupletRatios.ec "$@"
recheck ./CoupletCosts.ec "$@"
recheck ./CoupletCharges.ec "$@"
recheck ./CoupletDecks.ec "$@"
recheck ./CoupletRuns.ec "$@"
recheck ./CoupletViews.ec "$@"
recheck ./CoupletDeferral.ec "$@"
recheck ./CoupletExact.ec "$@"
recheck ./CoupletExponentials.ec "$@"
recheck ./CoupletFamilies.ec "$@"
recheck ./CoupletTables.ec "$@"
recheck ./CoupletWeights.ec "$@"
recheck ./CoupletMasses.ec "$@"
recheck ./CoupletSigns.ec "$@"
recheck ./CoupletTermwise.ec "$@"
kind=proof
recheck ./above_threshold.ec "$@"
recheck ./ec_calls.ec "$@"
recheck ./ec_listed_delta.ec "$@"
recheck ./loaded_die.ec "$@"
recheck ./read_once.ec "$@"
recheck ./stable_answer.ec "$@"
exit $status
