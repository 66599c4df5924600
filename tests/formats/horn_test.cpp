// The program z3 reads the exported Horn clauses in two ways. Its Horn solver gives the verdict. And with the oracle's
// reachable set put in for the unknown invariant, each clause is a plain formula, which z3 always decides: that set
// must satisfy the clauses of the start and the rules, and must stop doing so if a member is taken out.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "encodings/decide/horn.hpp"
#include "formats/export_cases.hpp"
#include "formats/exports.hpp"

namespace recount::testing {
namespace {

/// Horn clauses have no option for the size, so it becomes a part of the start.
std::string exported_clauses(const ExportCase& each) {
    Check check = formats::required_reachability_check(each.document);
    if (each.size)
        check.query.left = all_of({check.query.left, size_in(each.document.model, {*each.size, *each.size})});
    return smt::write_horn_clauses(each.document.model, check);
}

/// The negation of each clause, in the order of the export: the start, the rules, and last the target.
std::vector<std::string> violations_of_clauses(const std::string& exported) {
    const std::string opening = "\n(assert ";
    const std::string text = exported.substr(0, exported.rfind("(check-sat)"));
    std::vector<std::string> violations;
    for (std::size_t at = text.find(opening); at != std::string::npos;) {
        const std::size_t begin = at + opening.size();
        at = text.find(opening, begin);
        violations.push_back("(not " + text.substr(begin, at - begin) + '\n');
    }
    return violations;
}

/// Asks whether one of the formulas holds, if the invariant has just these members. There must be one.
std::string question_with_invariant(const Configurations& members, const std::vector<std::string>& formulas) {
    std::string parameters;
    for (std::size_t i = 0; i < coordinates_of(*members.begin()).size(); ++i) parameters += fmt::format("(p{} Int)", i);
    std::string cases;
    for (const Configuration& member : members) {
        const std::vector<Count> numbers = coordinates_of(member);
        cases += "(and";
        for (std::size_t i = 0; i < numbers.size(); ++i) cases += fmt::format(" (= p{} {})", i, numbers[i]);
        cases += ')';
    }
    return fmt::format("(push)\n(define-fun invariant ({}) Bool (or {}))\n(assert (or {}))\n(check-sat)\n(pop)\n",
                       parameters, cases, fmt::join(formulas, ""));
}

TEST(RandomExports, TheReachableSetIsTheLeastSolutionOfTheHornClauses) {
    for (const ExportCase& each : export_cases(50, Forms::all)) {
        // An export may keep a start without agents that the check skips, if that start cannot reach the target.
        if (each.skips_a_start) continue;
        std::vector<std::string> violations = violations_of_clauses(exported_clauses(each));
        std::string script = question_with_invariant(each.reached, {violations.back()});
        std::string expected = members_among(each.reached, *each.target).empty() ? "unsat\n" : "sat\n";
        violations.pop_back();
        script += question_with_invariant(each.reached, violations);
        expected += "unsat\n";
        for (const std::size_t position : {std::size_t{0}, each.reached.size() / 2, each.reached.size() - 1}) {
            Configurations fewer = each.reached;
            fewer.erase(std::next(fewer.begin(), static_cast<std::ptrdiff_t>(position)));
            script += question_with_invariant(fewer, violations);
            expected += "sat\n";
        }
        ASSERT_EQ(output_of_tool("z3 -smt2 input", script), expected) << each.text;
    }
}

TEST(RandomExports, TheHornSolverGivesTheVerdictOfTheModel) {
    const std::vector<ExportCase> cases = export_cases(50, Forms::all);
    std::size_t decided = 0;
    for (const ExportCase& each : cases) {
        // The limit is on counted work, so the same cases are decided on any machine.
        const std::string answer = output_of_tool("z3 rlimit=500000 -smt2 input", exported_clauses(each));
        if (answer != "sat\n" && answer != "unsat\n") continue;
        ++decided;
        ASSERT_EQ(answer, members_among(each.reached, *each.target).empty() ? "sat\n" : "unsat\n") << each.text;
    }
    RecordProperty("decided", static_cast<int>(decided));
    EXPECT_GE(decided, cases.size() * 9 / 10);
}

}  // namespace
}  // namespace recount::testing
