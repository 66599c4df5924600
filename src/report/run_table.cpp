#include "report/run_table.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>
#include <utility>

#include "model/printing.hpp"
#include "report/cells.hpp"
#include "report/words.hpp"

namespace recount::report {
namespace {

using Cells = std::vector<std::string>;
constexpr std::size_t most_moves = 12;

std::string repeats(const Step& step) { return step.times > 1 ? fmt::format(" ({} times)", step.times) : ""; }

class TableMaker {
public:
    TableMaker(const Model& model, const Story& story, const std::string& mark)
        : model_(model), story_(story), mark_(mark) {}

    [[nodiscard]] Table lanes() const {
        std::vector<Table::Column> columns;
        for (std::size_t i = 1; i <= story_.lanes; ++i) columns.push_back({fmt::format("agent {}", i)});
        return table(std::move(columns), {}, [&](const Scene& scene) {
            Cells cells;
            for (std::size_t lane = 0; lane < story_.lanes; ++lane) cells.emplace_back(scene.lanes[lane] ? "|" : "");
            for (const Part& part : scene.parts) cells[part.agent] = lane_cell(scene, part);
            return cells;
        });
    }

    [[nodiscard]] Table named_moves() const {
        return table({{"who moves"}, {"who hears"}}, {}, [&](const Scene& scene) {
            Cells movers;
            Cells receivers;
            for (const Part& part : scene.parts) {
                if (part.role == Part::Role::seen) continue;
                const std::string what =
                    part.role == Part::Role::present ? spell(model_, part.to) : in_words(model_, {part.from, part.to});
                (part.role == Part::Role::receiver ? receivers : movers)
                    .push_back(fmt::format("#{} {}", part.agent + 1, what));
            }
            return moves(scene, std::move(movers), std::move(receivers));
        });
    }

    /// A table with a column of counts for each of `states`; if there are none, with one column for the changed counts.
    [[nodiscard]] Table counted_moves(const std::vector<StateId>& states) const {
        std::vector<Table::Column> columns;
        for (const StateId state : states) columns.push_back({spell(model_, state), true});
        if (states.empty()) columns.push_back({"new counts"});
        std::map<StateId, Count> now;
        return table({{"who moves"}, {"who hears"}}, columns, [&](const Scene& scene) {
            Cells cells(2);
            if (scene.kind == Scene::Kind::step) {
                cells = moves(scene, arrows(model_.rules[scene.step.rule].as_written().movers()),
                              arrows(scene.step.receivers));
            }
            for (const auto [state, count] : scene.counts) now[state] = count;
            for (const StateId state : states) cells.push_back(std::to_string(now[state]));
            if (states.empty()) cells.push_back(counts_cell(model_, scene));
            return cells;
        });
    }

private:
    /// `cells_of` gives the cells of `left`, then those of `right`. The columns for the guard and the variables go
    /// between the two.
    [[nodiscard]] Table table(std::vector<Table::Column> left, const std::vector<Table::Column>& right,
                              const std::function<Cells(const Scene&)>& cells_of) const {
        const auto middle = static_cast<std::ptrdiff_t>(left.size());
        Table result{std::move(left)};
        result.columns.insert(result.columns.begin(), {"step"});
        result.columns.insert(result.columns.end(), {{"if"}, {"shared"}});
        result.columns.insert(result.columns.end(), right.begin(), right.end());
        for (const Scene& scene : story_.scenes) {
            Cells cells = cells_of(scene);
            cells.insert(cells.begin() + middle, {guard_cell(model_, scene), shared_cell(model_, scene)});
            cells.insert(cells.begin(), scene.label);
            result.rows.push_back(scene.kind == Scene::Kind::gap ? Table::Row{{}, scene.label}
                                                                 : Table::Row{std::move(cells)});
            // No lane shows a step in which no agent moves.
            if (const Rule* rule = scene.kind == Scene::Kind::step ? &model_.rules[scene.step.rule] : nullptr;
                rule != nullptr && story_.lanes > 0 && !rule->from && !rule->to) {
                const std::string signal = signal_of(model_, *rule);
                result.rows.back().cells.front() +=
                    " () -> ()" + (signal.empty() ? "" : " : " + signal) + repeats(scene.step);
            }
            if (scene.marked && !mark_.empty()) result.rows.push_back({{}, "-- " + mark_ + " --"});
        }
        return result;
    }

    [[nodiscard]] std::string lane_cell(const Scene& scene, const Part& part) const {
        if (part.role == Part::Role::present) return spell(model_, part.to);
        if (part.role == Part::Role::seen) return "(seen)";
        const Rule& rule = model_.rules[scene.step.rule].as_written();
        const std::string target = !part.to ? "leaves" : (part.from ? "-> " : "arrives in ") + spell(model_, part.to);
        if (part.role == Part::Role::receiver) return '?' + spell(model_, rule.letter) + ' ' + target;
        const bool sends = rule.is_broadcast() && &part == scene.parts.data();
        const std::string action = sends ? signal_of(model_, rule) : part.from && is_meeting(rule) ? "meets" : "";
        return action + (action.empty() ? "" : " ") + target + repeats(scene.step);
    }

    [[nodiscard]] Cells arrows(const std::vector<Move>& moves) const {
        Cells items;
        for (const Move& move : moves) items.push_back(in_words(model_, move));
        return items;
    }

    [[nodiscard]] Cells moves(const Scene& scene, Cells movers, Cells receivers) const {
        Cells cells{listed(std::move(movers), most_moves), listed(std::move(receivers), most_moves)};
        if (scene.kind != Scene::Kind::step) return cells;
        const std::string signal = signal_of(model_, model_.rules[scene.step.rule]);
        if (cells.front().empty()) cells.front() = "() -> ()";
        cells.front() += (signal.empty() ? "" : " : " + signal) + repeats(scene.step);
        if (!signal.empty() && cells.back().empty()) cells.back() = "nobody";
        return cells;
    }

    const Model& model_;
    const Story& story_;
    const std::string& mark_;
};

/// Moves the last two columns, the guard and the variables, to a line below each row.
Table with_notes(Table table) {
    for (Table::Row& row : table.rows) {
        if (row.cells.empty()) continue;
        const std::string guard = std::exchange(row.cells.end()[-2], "");
        const std::string shared = std::exchange(row.cells.back(), "");
        if (guard.empty() && shared.empty()) continue;
        row.note = fmt::format("({}{}{})", guard.empty() ? "" : "if " + guard,
                               guard.empty() || shared.empty() ? "" : "; ", shared);
    }
    return table;
}

}  // namespace

Table run_table(const Model& model, const Story& story, const std::string& mark, std::size_t width) {
    constexpr std::size_t most_states = 12;
    const TableMaker maker(model, story, mark);
    if (story.lanes > 0) {
        Table lanes = maker.lanes();
        if (!fits(lanes, width)) lanes = with_notes(std::move(lanes));
        return fits(lanes, width) ? lanes : maker.named_moves();
    }
    if (const std::vector<StateId> states = story.states(); states.size() <= most_states) {
        if (Table counts = maker.counted_moves(states); fits(counts, width)) return counts;
    }
    return maker.counted_moves({});
}

}  // namespace recount::report
