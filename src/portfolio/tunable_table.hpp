// The tuning constants. None changes a verdict: each only says what is tried, when, and for how long. The soak checks
// that by drawing each at random, which also opens the paths that only large models take.
//
// The columns are the type, the name, the usual value, the other end of the range from which the soak draws, and the
// unit. The comment gives the reason for the usual value. A unit of `work` is about 10 ns, and is counted, not timed.
//
// Only tunables.hpp and tunables.cpp include this file, each with its own meaning of a row.
// NOLINTBEGIN(misc-definitions-in-headers)

// The scheduler

/// A method may run this far ahead of others, so that threads seldom have to wait.
RECOUNT_TUNABLE(Work, race_lead, 800'000, 0, "work");
/// Most runs are found this early, so the weight of a method counts only from here on.
RECOUNT_TUNABLE(Work, free_start, 40'000'000, 0, "work");
/// From an infinite set, with copyable rules, `backward` mostly wins, and should not wait for `forward`.
RECOUNT_TUNABLE(double, forward_handicap, 2, 1, "factor");
/// Where `backward` is sure to end, an exact method mostly wins, and should not wait for `capped`.
RECOUNT_TUNABLE(double, capped_handicap, 8, 1, "factor");
/// Elsewhere the exact methods mostly end at once or never, and `capped` should not wait for them.
RECOUNT_TUNABLE(double, capped_advantage, 0.5, 0.1, "factor");
/// Most checks are over before Z3 would even have read the model.
RECOUNT_TUNABLE(double, timed_delay, 0.2, 0, "s");
/// Z3 cannot be stopped while it reads a large model.
RECOUNT_TUNABLE(double, timed_delay_per_rule, 50e-6, 0, "s");
/// Z3 settles an easy question in that time, and each later slice starts afresh.
RECOUNT_TUNABLE(double, first_slice, 0.2, 0.01, "s");
/// The slices that were too short then cost at most half of the last.
RECOUNT_TUNABLE(double, slice_growth, 3, 2, "factor");
/// Z3 should cost little where the native engine is sure to end.
RECOUNT_TUNABLE(double, rest_if_decidable, 3, 0, "s for each s of work");
/// Waiting this long for a native answer keeps the output from depending on the clock.
RECOUNT_TUNABLE(double, grace_if_decidable, 1, 0, "s");
/// Diagrams need it more while they run.
RECOUNT_TUNABLE(double, timed_memory, 0.25, 0, "of the memory");
/// Nobody minds a second for a smaller witness.
RECOUNT_TUNABLE(double, least_patience, 1, 0, "s");
/// Ends that search before the clock does, so that its result is the same every time.
RECOUNT_TUNABLE(Work, patience_work, 120'000'000, 0, "work");
/// On larger models the diagrams never finish within the usual patience.
RECOUNT_TUNABLE(Size, patience_states, 2000, 0, "states");
/// A check that may never end must not hang a script.
RECOUNT_TUNABLE(double, undecidable_seconds, 60, 1, "s");

// Diagrams

/// A larger count of a goal takes a node for each value, and is left out if it can be.
RECOUNT_TUNABLE(Count, large_goal_count, 1000, 0, "agents");
/// On more, FORCE takes longer than it saves.
RECOUNT_TUNABLE(Size, force_rules, 2000, 0, "rules");
/// A longer guard ties too many states together to say where any of them belongs.
RECOUNT_TUNABLE(Size, ordering_guard, 2000, 0, "terms");
/// The order has stopped improving by then.
RECOUNT_TUNABLE(int, force_rounds, 40, 1, "rounds");
/// Saturation copes with any broadcast that spans no more.
RECOUNT_TUNABLE(Size, local_span, 8, 0, "levels");
/// With fewer, trying each costs less than finding those that add nothing.
RECOUNT_TUNABLE(Size, idle_receptions, 24, 0, "receptions");
/// Spreading agents over a pool in one pass is never slower than moving them.
RECOUNT_TUNABLE(Size, least_pool, 2, 4, "states");
/// A conserved total makes a diagram as wide as it is large.
RECOUNT_TUNABLE(Count, few_agents, 4, 0, "agents");
/// Each part of a guard is an event of its own, which saturation has to try.
RECOUNT_TUNABLE(int, guard_parts, 4, 1, "parts");
/// A part of a set that costs more is built only inside the set of interest.
RECOUNT_TUNABLE(Work, small_set_steps, 1000, 0, "diagram steps");
/// However many atoms a part has, it is not small beyond this.
RECOUNT_TUNABLE(Work, small_set_nodes, 1'000'000, 1, "nodes");
/// A diagram for such a sum fits in no memory.
RECOUNT_TUNABLE(double, hopeless_edges, 1e9, 1e5, "edges");
/// Widening a printed cube takes one test for each value.
RECOUNT_TUNABLE(Size, widened_values, 64, 0, "values");
/// Dropping the cubes that others cover takes quadratic time.
RECOUNT_TUNABLE(Size, compared_cubes, 64, 0, "cubes");
/// A superset takes a larger count for any number.
RECOUNT_TUNABLE(Count, large_start_count, 100, 1, "agents");
/// Beyond this, one size after another is never the fastest.
RECOUNT_TUNABLE(Count, largest_single_size, 1000, 0, "agents");
/// Up to here, a derivation for one size is smaller than that for all.
RECOUNT_TUNABLE(Count, sliced_size, 8, 0, "agents");

// Capped sets

/// From a smaller start the exact sets are there soon enough.
RECOUNT_TUNABLE(Count, capped_start, 1000, 0, "agents");
/// None, one and many are what most locks tell apart.
RECOUNT_TUNABLE(Count, first_cap, 2, 1, "agents");
/// If the rounds up to here were quick, the cap is not what is lacking.
RECOUNT_TUNABLE(Count, last_cap, 10'000, 4, "agents");
/// Each further level multiplies the cost by the number of counts.
RECOUNT_TUNABLE(int, descent_depth, 2, 1, "descents");
/// A count with a huge cap takes as many rounds, and its constant may not even matter.
RECOUNT_TUNABLE(Count, cap_reach, 4, 0, "times the square of the least cap");
/// An equation that holds for so many seldom fails for more.
RECOUNT_TUNABLE(int, sampled_sizes, 6, 1, "sizes");
/// A wrong guess costs only another round.
RECOUNT_TUNABLE(Work, sample_work, 400'000, 0, "work without news");
/// The checker takes each pair of cases for each rule.
RECOUNT_TUNABLE(Size, most_cases, 64, 1, "cases");
/// There can be exponentially many, and the short ones come first.
RECOUNT_TUNABLE(Size, most_circuits, 64, 0, "equations");

// Witnesses

/// A proof that no witness is smaller is worth a few times the work of the verdict.
RECOUNT_TUNABLE(Work, minimality_share, 4, 1, "factor");
/// A verdict that took less counts as this much.
RECOUNT_TUNABLE(Work, minimality_work, 40'000'000, 4'000'000, "work");
/// Showing what a run leads to is not worth more.
RECOUNT_TUNABLE(Work, sequel_work, 8'000'000, 0, "work");
/// Finding where a run first meets its target should take a fraction of a second.
RECOUNT_TUNABLE(Work, cut_work, 20'000'000, 0, "work");
/// A long run must at least be followed once.
RECOUNT_TUNABLE(Work, cut_work_per_step, 200, 0, "work");
/// Each attempt to shorten a run should go unnoticed.
RECOUNT_TUNABLE(Work, trial_work, 1'500'000, 0, "work");
/// Testing so many one by one is quicker than solving for the first hit.
RECOUNT_TUNABLE(Count, tested_firings, 8, 1, "firings");
/// A diagram cannot be solved for the first hit.
RECOUNT_TUNABLE(Count, tested_closure_firings, 1024, 1, "firings");

// Explicit search

/// Each round starts afresh, so the first should cost next to nothing.
RECOUNT_TUNABLE(Work, first_round_work, 1 << 16, 16, "work");
/// The search has filled its memory by then.
RECOUNT_TUNABLE(Work, last_round_work, 1 << 28, 1 << 16, "work");
/// A smaller run is worth this much, however quickly the first was found.
RECOUNT_TUNABLE(Work, patient_round_work, 1 << 22, 0, "work");
/// Dropping needless agents from a run should go unnoticed.
RECOUNT_TUNABLE(Work, trim_work, 2'000'000, 0, "work");
/// The diagrams need the memory more.
RECOUNT_TUNABLE(Size, frontier_bytes, 128 << 20, 1 << 20, "bytes");
/// The pairs that tell whether a configuration is new grow with the square.
RECOUNT_TUNABLE(Size, paired_states, 6, 0, "states");
/// A broadcast with more outcomes is sampled.
RECOUNT_TUNABLE(double, listed_hearings, 256, 1, "outcomes");
/// Fewer are moved as well one at a time.
RECOUNT_TUNABLE(Count, least_bulk, 4, 2, "agents");
/// The search is guided well enough by the first bounds of a long target.
RECOUNT_TUNABLE(Work, distance_work, 2'000'000, 0, "work");
/// Each box takes memory for every state.
RECOUNT_TUNABLE(Size, start_boxes, 64, 1, "boxes");
/// A parameter seldom matters far beyond twice the size.
RECOUNT_TUNABLE(Count, counter_spread, 2, 0, "values");
/// A start with fewer is searched as well exactly.
RECOUNT_TUNABLE(Count, least_omega, 8, 1, "agents");

// Z3

/// Weights that take longer to find by relaxation are left to a linear program.
RECOUNT_TUNABLE(Work, bounding_sum_work, 20'000'000, 0, "work");
/// Each further size takes several times as long.
RECOUNT_TUNABLE(Count, explored_size, 8, 1, "agents");
/// The bound of the state equation is only a hint for a maximum.
RECOUNT_TUNABLE(double, bound_hint_seconds, 2, 0, "s");
/// If so many have no run, further ones seldom do.
RECOUNT_TUNABLE(int, flow_solutions, 12, 1, "solutions");
/// With more, conserved sums and thresholds cost far more than the state equation.
RECOUNT_TUNABLE(Size, sparse_places, 1000, 4, "places");
/// After so many, the state equation excludes more than further traps do.
RECOUNT_TUNABLE(Size, early_traps, 64, 0, "traps");
/// A longer run would take too long to prove.
RECOUNT_TUNABLE(Size, sequenced_steps, 200'000, 4, "steps");
/// A new solution helps more than a fourth shuffle.
RECOUNT_TUNABLE(int, sequence_attempts, 3, 1, "attempts");
/// A run that strays further has lost its solution.
RECOUNT_TUNABLE(Size, detours, 8, 0, "steps for each place");
/// Each obligation has a fixed cost, and a large one is hard.
RECOUNT_TUNABLE(Size, rules_per_obligation, 16, 1, "rules");
/// As for rules; and no formula may grow with the run.
RECOUNT_TUNABLE(Size, steps_per_obligation, 64, 1, "steps");
/// Each pair of cubes is a question of its own.
RECOUNT_TUNABLE(Size, symbolic_cubes, 64, 1, "cubes");
/// With more, a quantifier is cheaper than listing the old values.
RECOUNT_TUNABLE(Size, value_cases, 64, 0, "cases");
/// Z3 cannot be stopped while it reads a larger diagram.
RECOUNT_TUNABLE(Size, z3_edges, 1'000'000, 0, "edges");
/// Measured; it only says whether a second opinion is worth trying.
RECOUNT_TUNABLE(double, seconds_per_obligation, 2e-4, 0, "s");
/// Measured likewise.
RECOUNT_TUNABLE(double, seconds_per_edge, 7e-6, 0, "s");

// Proofs and warnings

/// An invariant of Spacer's that needs more cases in one comparison makes the checker's formulas too large.
RECOUNT_TUNABLE(Size, formula_cases, 256, 1, "cases");
/// A deeper tree comes from splits that close in on no whole number, and would go on for ever.
RECOUNT_TUNABLE(Size, refutation_depth, 2000, 500, "splits");
/// Z3's own proof stands meanwhile, so the search for refutations should not hold up the next check for longer.
RECOUNT_TUNABLE(double, refutation_seconds, 5, 0, "s");
/// Each edge of a diagram is a condition in each formula of a linear invariant, and the refutations grow faster still.
RECOUNT_TUNABLE(Size, linear_invariant_edges, 2000, 0, "edges");
/// The rest is enough for Z3 to compare the small sizes.
RECOUNT_TUNABLE(double, proof_share, 0.85, 0.1, "of the time");
/// A property can fail without it, and needs time for that.
RECOUNT_TUNABLE(double, boundedness_time, 0.5, 0.05, "of the time");
/// The proof of the verdict comes first.
RECOUNT_TUNABLE(double, minimality_time, 0.33, 0.01, "of the time");
/// Evidence that would take Z3 longer is freed while the checker works.
RECOUNT_TUNABLE(double, kept_evidence, 5, 0, "second opinions");
/// A verdict that is proved already should not wait longer.
RECOUNT_TUNABLE(double, second_opinion_seconds, 1, 0, "s");
/// The same, for the small sizes.
RECOUNT_TUNABLE(double, brief_look_seconds, 0.3, 0, "s");
/// Most diagrams that --explain needs are there by then.
RECOUNT_TUNABLE(double, first_diagram_seconds, 1, 0.01, "s");
/// Warnings must not delay a large model. Counted steps give the same ones everywhere.
RECOUNT_TUNABLE(Work, lint_work, 4'000'000, 0, "steps");
/// The same, for a question that a warning puts to the engine.
RECOUNT_TUNABLE(double, lint_seconds, 0.25, 0, "s");

// NOLINTEND(misc-definitions-in-headers)
