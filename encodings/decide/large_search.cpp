#include "encodings/decide/large_search.hpp"

#include <fmt/format.h>

#include <sstream>

#include "certificate/layout.hpp"
#include "certificate/reader.hpp"
#include "certificate/writer.hpp"
#include "support/system/child_process.hpp"

namespace recount::smt {
namespace {

// A reply begins with one of these. For a finding, three lines follow, and then the run and the evidence in the form of
// a certificate.
constexpr char finding_follows = 'F';
constexpr char limit_follows = 'L';
constexpr char fault_follows = 'R';
constexpr char names_sets = 'S';

std::string reply_for(const Finding& finding) {
    certificate::Certificate records;
    records.format = certificate::latest_format;
    for (const Evidence& evidence : finding.evidence) {
        if (!evidence.sets.empty()) return {names_sets};
        records.subqueries.push_back(evidence);
    }
    if (finding.run) {
        using certificate::Id;
        certificate::Run& run = records.claims.run.emplace();
        run = {static_cast<Id>(finding.subquery), false, {}, finding.run->start, finding.run->steps, finding.run->end};
        if (const auto& lead_in = finding.lead_in)
            run.lead_in = {static_cast<Id>(lead_in->origin), static_cast<Id>(lead_in->steps)};
    }
    return fmt::format("{}{}\n{}\n{:d} {:d}\n{}", finding_follows, finding.reason, finding.theorem, finding.unreachable,
                       finding.applies, certificate::text_of(records));
}

Finding finding_in(const std::string& text) {
    Finding finding;
    std::istringstream lines(text);
    std::getline(lines, finding.reason);
    std::getline(lines, finding.theorem);
    lines >> finding.unreachable >> finding.applies;
    certificate::Certificate records =
        certificate::read_certificate(std::string_view(text).substr(static_cast<std::size_t>(lines.tellg())));
    for (certificate::Evidence& evidence : records.subqueries) finding.evidence.push_back({std::move(evidence)});
    if (auto& run = records.claims.run) {
        finding.run = Run{std::move(run->start), std::move(run->steps), std::move(run->end)};
        finding.subquery = run->subquery;
        if (run->lead_in) finding.lead_in = {run->lead_in->origin, run->lead_in->steps};
    }
    return finding;
}

}  // namespace

std::optional<Finding> found_in_child_process(const Budget& budget, const std::function<Finding(Session&)>& search) {
    const std::string reply = in_child_process(budget, [&] {
        const Budget unlimited;
        Session session(unlimited, nullptr, Session::Watch::none);
        try {
            return reply_for(search(session));
        } catch (const Refuted& fault) {
            return fault_follows + std::string(fault.what());
        } catch (const LimitReached& limit) {
            return limit_follows + std::string(limit.what());
        } catch (const z3::exception& error) {
            return fmt::format("{}Z3 gave up: {}", limit_follows, error.msg());
        }
    });
    const std::string rest = reply.substr(1);
    if (reply.front() == limit_follows) throw LimitReached(rest);
    if (reply.front() == fault_follows) throw Refuted(rest);
    return reply.front() == finding_follows ? std::optional(finding_in(rest)) : std::nullopt;
}

}  // namespace recount::smt
