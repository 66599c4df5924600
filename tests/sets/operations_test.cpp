// Each operation against its defining formula, on every point of a grid that reaches past all constants.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <random>
#include <set>

#include "sets/caps.hpp"
#include "sets/measure.hpp"
#include "sets/sums.hpp"

namespace recount::sets {
namespace {

CountingSet move_any(const CountingSet& set, Level from, Level to) {
    return move_while(set, {set.store(), everything}, {set.store(), from, to});
}

constexpr Value grid_end = 9;

class Operations : public ::testing::Test {
protected:
    Value number(Value below) { return static_cast<Value>(random_() % static_cast<std::uint64_t>(below)); }
    Level some_level() { return static_cast<Level>(number(3)); }

    CountingSet box_of(const Box& ranges) { return box(store_, {{0, ranges[0]}, {1, ranges[1]}, {2, ranges[2]}}); }

    CountingSet random_set(bool finite = false) {
        CountingSet set(store_, nothing);
        for (Value boxes = number(4); boxes >= 0; --boxes) {
            Box ranges(3);
            for (Range& range : ranges) {
                range.low = number(3);
                range.high = !finite && number(3) == 0 ? infinity : range.low + number(2);
            }
            set = set | box_of(ranges);
        }
        return !finite && number(4) == 0 ? ~set : set;
    }

    static void each_point(const std::function<void(const Point&)>& visit) {
        for (Value code = 0; code < grid_end * grid_end * grid_end; ++code) {
            visit({code % grid_end, code / grid_end % grid_end, code / grid_end / grid_end});
        }
    }

    static void expect_members(const CountingSet& set, const std::function<bool(Point)>& formula) {
        each_point(
            [&](const Point& x) { ASSERT_EQ(contains(set, x), formula(x)) << x[0] << ' ' << x[1] << ' ' << x[2]; });
    }

    static constexpr int rounds = 200;
    const Dimensions dimensions_{{0}, {1}, {2}};
    Store store_{{}, 64};  // It collects garbage all the time.
    std::mt19937_64 random_{1};
};

TEST_F(Operations, BooleanOnesArePointwise) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet a = random_set();
        const CountingSet b = random_set();
        expect_members(a | b, [&](const Point& x) { return contains(a, x) || contains(b, x); });
        expect_members(a & b, [&](const Point& x) { return contains(a, x) && contains(b, x); });
        expect_members(a - b, [&](const Point& x) { return contains(a, x) && !contains(b, x); });
        EXPECT_EQ(is_subset(a, b), (a - b).empty());
    }
    EXPECT_GT(store_.collections(), 0U);
}

TEST_F(Operations, EqualSetsAreOneNode) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet a = random_set();
        const CountingSet b = random_set();
        const CountingSet c = random_set();
        EXPECT_TRUE(~(a | b) == (~a & ~b));
        EXPECT_TRUE((a & (b | c)) == ((c & a) | (b & a)));
        EXPECT_TRUE((a | ~a).full());
    }
}

TEST_F(Operations, TranslationTakesAndGives) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        std::vector<Shift> shifts{{0}, {static_cast<Level>(1 + number(2))}};
        for (Shift& shift : shifts) {
            shift.needs.low = number(3);
            shift.needs.high = number(2) == 0 ? infinity : shift.needs.low + number(3);
            shift.delta = number(4) - shift.needs.low;
        }
        expect_members(translate(set, store_.translation(shifts)), [&](Point x) {
            for (const Shift& shift : shifts) {
                x[shift.level] -= shift.delta;
                if (!shift.needs.contains(x[shift.level])) return false;
            }
            return contains(set, x);
        });
    }
}

TEST_F(Operations, TranslationOverwrites) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        const Shift write{some_level(), {number(3), 2 + number(3)}, 0, Range{number(3), 2 + number(3)}};
        expect_members(translate(set, store_.translation({write})), [&](Point x) {
            if (!write.becomes->contains(x[write.level])) return false;
            for (x[write.level] = write.needs.low; x[write.level] < write.needs.high && !contains(set, x);)
                ++x[write.level];
            return contains(set, x);
        });
    }
}

TEST_F(Operations, UpAddsAnyNumberAndCofactorForgets) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        const Level level = some_level();
        expect_members(up(set, level), [&](Point x) {
            while (x[level] > 0 && !contains(set, x)) --x[level];
            return contains(set, x);
        });
        expect_members(cofactor(set, level, 1), [&](Point x) {
            x[level] = 1;
            return contains(set, x);
        });
        expect_members(for_all_larger(set, level), [&](Point x) {
            while (x[level] < grid_end && contains(set, x)) ++x[level];
            return contains(set, x);
        });
    }
}

TEST_F(Operations, MoveTakesAnyNumber) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        const Level from = some_level();
        const auto to = static_cast<Level>((from + 1 + number(2)) % 3);
        expect_members(move_any(set, from, to), [&](const Point& x) {
            Range moves{infinity, -1};
            for (Point before = x; before[to] >= 0; --before[to], ++before[from]) {
                if (contains(set, before)) moves = {std::min(moves.low, x[to] - before[to]), x[to] - before[to]};
            }
            EXPECT_EQ(moves_into(set, x, to, from, {0, x[to]}), moves);
            return !moves.empty();
        });
    }
}

TEST_F(Operations, AGuardedMoveStopsWhereItsGuardFails) {
    for (int round = 0; round < 4 * rounds; ++round) {
        const CountingSet set = random_set();
        const CountingSet guard = random_set() | random_set();
        const Level from = some_level();
        const auto to = static_cast<Level>((from + 1 + number(2)) % 3);
        expect_members(move_while(set, guard, {set.store(), from, to}), [&](Point x) {
            for (; !contains(set, x); ++x[from]) {
                if (--x[to] < 0 || !contains(guard, x)) return false;
            }
            return true;
        });
    }
}

TEST_F(Operations, MixingIsMovingEveryWay) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set(true);
        const auto top = static_cast<Level>(number(2));
        EXPECT_TRUE(mix(set, {top, top + 1}) == move_any(move_any(set, top, top + 1), top + 1, top));
        EXPECT_TRUE(mix(set, {0, 1, 2}) == move_any(move_any(move_any(move_any(set, 2, 0), 1, 0), 0, 1), 0, 2));
    }
}

TEST_F(Operations, CapsRoundToWholeClasses) {
    for (int round = 0; round < rounds / 10; ++round) {
        const CountingSet set = random_set();
        const Caps caps(store_, {1 + number(3), 1 + number(3), number(2) == 0 ? infinity : 2});
        const auto class_of = [&](const Point& x) {
            Box ranges;
            for (Level l = 0; l < 3; ++l) ranges.push_back(x[l] < caps.at(l) ? Range{x[l], x[l]} : Range{caps.at(l)});
            return box_of(ranges);
        };
        expect_members(caps.widened(set), [&](const Point& x) { return !(class_of(x) & set).empty(); });
        expect_members(caps.narrowed(set), [&](const Point& x) { return is_subset(class_of(x), set); });
    }
}

TEST_F(Operations, SumsCutFiniteSets) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set(true);
        const Coefficients terms{{0, 1 + number(3)}, {2, -1 - number(3)}};
        const Range range{number(2) == 0 ? -infinity : number(5) - 3, number(4)};
        const Value modulus = number(2) * (2 + number(3));
        Range seen{infinity, -infinity};
        expect_members(with_sum_in(set, terms, range, modulus), [&](const Point& x) {
            const Value sum = terms[0].second * x[0] + terms[1].second * x[2];
            if (contains(set, x)) seen = {std::min(seen.low, sum), std::max(seen.high, sum)};
            return contains(set, x) && range.contains(modulus == 0 ? sum : (sum + 60) % modulus);
        });
        EXPECT_EQ(sum_range(set, terms), seen);
    }
    EXPECT_THROW(with_sum_in({store_, everything}, {{0, 1}, {1, -1}}, {0}), NotCounting);
}

TEST_F(Operations, ThresholdsAreWeightedSums) {
    for (int round = 0; round < rounds; ++round) {
        const Point weights{1 + number(7), 1 + number(7), 1 + number(7)};
        const Value threshold = number(40);
        expect_members(
            at_least(store_, {{0, weights[0]}, {1, weights[1]}, {2, weights[2]}}, threshold),
            [&](const Point& x) { return weights[0] * x[0] + weights[1] * x[1] + weights[2] * x[2] >= threshold; });
    }
}

TEST_F(Operations, SizesAreThoseOfTheMembers) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        std::set<Value> sizes;
        each_point([&](const Point& x) {
            if (contains(set, x)) sizes.insert(x[0] + x[1] + x[2]);
        });
        const SizeProfile profile(set, dimensions_);
        for (Value size = 0; size < grid_end; ++size) {
            const bool listed = std::ranges::any_of(
                profile.sizes(), [&](Range range) { return range.low <= size && size <= range.high; });
            ASSERT_EQ(listed, sizes.contains(size));
            EXPECT_TRUE(!listed || is_subset(box_of(profile.box_with(size)), set));
        }
    }
}

TEST_F(Operations, FiniteSetsAreCounted) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set(true);
        int members = 0;
        each_point([&](const Point& x) { members += contains(set, x) ? 1 : 0; });
        EXPECT_EQ(count_members(set, dimensions_), std::to_string(members));
    }
    EXPECT_EQ(count_members(box_of(Box(3, {1, 1'000'000'000'000})), dimensions_), '1' + std::string(36, '0'));
}

TEST_F(Operations, BoxesAreTight) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        if (set.empty()) continue;
        EXPECT_TRUE(is_subset(set, box_of(hull(set, dimensions_))));
        const Box inner = large_box(set, set, dimensions_);
        EXPECT_TRUE(is_subset(box_of(inner), set));
        for (const Level level : {0, 1, 2}) {
            Box wider = inner;
            wider[level].low = std::max<Value>(inner[level].low - 1, 0);
            EXPECT_TRUE(wider == inner || !is_subset(box_of(wider), set));
        }
    }
}

TEST_F(Operations, CountsNeverWrap) {
    const CountingSet large = box(store_, {{0, {infinity - 2}}});
    EXPECT_THROW(translate(large, store_.translation({{0, {}, 5}})), Overflow);
}

}  // namespace
}  // namespace recount::sets
