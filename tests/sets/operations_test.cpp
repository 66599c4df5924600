// Each operation against its defining formula, on every point of a grid that reaches past all constants.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <random>
#include <set>

#include "sets/measure.hpp"

namespace recount::sets {
namespace {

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
    const Dimensions dimensions_{0, 1, 2};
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
        const std::vector<Shift> shifts{{0, number(3), number(3)},
                                        {static_cast<Level>(1 + number(2)), number(3), number(3)}};
        expect_members(translate(set, store_.translation(shifts)), [&](Point x) {
            for (const Shift& shift : shifts) {
                if (x[shift.level] < shift.give) return false;
                x[shift.level] += shift.take - shift.give;
            }
            return contains(set, x);
        });
    }
}

TEST_F(Operations, UpAddsAnyNumberAndAtZeroForgets) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        const Level level = some_level();
        expect_members(up(set, level), [&](Point x) {
            while (x[level] > 0 && !contains(set, x)) --x[level];
            return contains(set, x);
        });
        expect_members(at_zero(set, level), [&](Point x) {
            x[level] = 0;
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
            std::optional<Value> farthest;
            for (Point before = x; before[to] >= 0; --before[to], ++before[from]) {
                if (contains(set, before)) farthest = x[to] - before[to];
            }
            EXPECT_EQ(farthest_move(set, x, to, from, {0, x[to]}), farthest);
            return farthest.has_value();
        });
    }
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
        EXPECT_EQ(count_members({set}), std::to_string(members));
    }
    EXPECT_EQ(count_members({box_of(Box(3, {1, 1'000'000'000'000}))}), '1' + std::string(36, '0'));
}

TEST_F(Operations, BoxesAreTight) {
    for (int round = 0; round < rounds; ++round) {
        const CountingSet set = random_set();
        if (set.empty()) continue;
        EXPECT_TRUE(is_subset(set, box_of(hull(set, dimensions_))));
        const Box inner = large_box(set, set, dimensions_);
        EXPECT_TRUE(is_subset(box_of(inner), set));
        for (const Level level : dimensions_) {
            Box wider = inner;
            wider[level].low = std::max<Value>(inner[level].low - 1, 0);
            EXPECT_TRUE(wider == inner || !is_subset(box_of(wider), set));
        }
    }
}

TEST_F(Operations, CountsNeverWrap) {
    const CountingSet large = box(store_, {{0, {infinity - 2}}});
    EXPECT_THROW(translate(large, store_.translation({{0, 0, 5}})), Overflow);
}

}  // namespace
}  // namespace recount::sets
