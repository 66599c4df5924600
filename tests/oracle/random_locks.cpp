#include "oracle/random_locks.hpp"

#include <fmt/format.h>

namespace recount::testing {
namespace {

class LockWriter {
public:
    explicit LockWriter(RandomModels& random) : random_(random) {}

    std::string file() {
        const bool two_programs = random_.one_in(3);
        std::string start = "{q0: " + random_.pick({"*", "*", "1..", "2.."});
        program(two_programs ? 3 : 6);
        if (two_programs) {
            start += fmt::format(", q{}: {}", places_, random_.pick({"*", "1", "1.."}));
            program(3);
        }
        if (has_tokens_) start += ", free: " + random_.pick({"*", "1..", "1..", "2"});
        std::string text = has_tokens_ ? "states free held" : "states";
        for (int place = 0; place < places_; ++place) text += fmt::format(" q{}", place);
        return fmt::format("{}\nshared lock: 0..1\nshared flag: 0..1\n{}check: {}\n", text, rules_, query(start + '}'));
    }

private:
    std::string place() { return fmt::format("q{}", random_.number(0, places_ - 1)); }

    /// A line of places, which ends or goes back to its first. An operation that takes something is undone later.
    void program(int most_places) {
        const int first = places_;
        const int length = random_.number(std::min(3, most_places - 1), most_places);
        const int steps = random_.one_in(3) ? length - 1 : length;
        places_ += length;
        std::vector<std::string> owed;
        for (int step = 0; step < steps; ++step) {
            const int left = steps - step - static_cast<int>(owed.size());
            std::string pattern;
            if (!owed.empty() && (left == 0 || random_.one_in(2))) {
                pattern = owed.back();
                owed.pop_back();
            } else {
                pattern = left > 1 && !random_.one_in(3) ? taking(owed) : plain();
            }
            const std::string other = fmt::format("q{}", random_.number(first, places_ - 1));
            rules_ += fmt::format(fmt::runtime(pattern + '\n'), fmt::format("q{}", first + step),
                                  fmt::format("q{}", first + (step + 1) % length), other, place());
        }
    }

    // In a pattern, {0} and {1} are the ends of the step, {2} is a place of its program, and {3} is any place.
    std::string taking(std::vector<std::string>& owed) {
        const int kind = random_.number(0, 5);
        if (kind <= 2) {
            owed.emplace_back("{0} -> {1} do lock := 0");
            return "{0} -> {1} if lock = 0 do lock := 1";
        }
        if (kind == 3) {
            owed.emplace_back("{0} -> {1} if {0} = 0 do flag := 0\n{0} -> {1} if {0} >= 1");
            return "{0} -> {1} if {1} = 0 & flag = 0 do flag := 1\n{0} -> {1} if {1} >= 1";
        }
        has_tokens_ = true;
        owed.emplace_back("{0}, held -> {1}, free");
        return "{0}, free -> {1}, held";
    }

    std::string plain() {
        return random_.pick({"{0} -> {1}", "{0} -> {1} do flag := 1", "{0} -> {1} do flag := 1 - flag",
                             "{0} -> {1} if flag = 0\n{0} -> {2} if flag = 1", "{0} -> {1} if {3} = 0",
                             "{0}, {0} -> {1}, {1}", "{0}, {0} -> {1}, {0}",
                             "{0}, {2} -> {1}, {1}\n{0} -> {1} if {2} = 0",
                             "{0} -> {1} : !!go if {3} = 0\n{0} -> {1} : ?go", "{0} -> {1} : !news\n{2} -> {1} : ?news",
                             "{0} -> {1} if flag = 1 do flag := 0\n{0} -> {0} if flag = 0 do flag := 1"});
    }

    std::string condition() {
        return random_.pick({place() + " >= 1", place() + " >= 1", place() + " = 0", place() + " = size",
                             place() + " <= 1", "lock = 0", "flag = 1", "deadlock"});
    }

    std::string query(const std::string& start) {
        const std::string first = condition();
        const std::string second = condition();
        const std::string property = random_.pick({"eventually " + first, "always eventually " + first,
                                                   "eventually always " + first, first + " leads to " + second});
        return random_.pick(
            {start + " ensures " + property, start + " ensures " + property, start + " ensures " + property,
             "cutoff " + start + " ensures " + property, fmt::format("post*({}) subset pre*({})", start, first),
             fmt::format("{} avoids {} & {}", start, first, second), start + " & size >= 2 avoids deadlock",
             fmt::format("max {} from {}", place(), start), fmt::format("finite post*({}) & {}", start, first)});
    }

    RandomModels& random_;
    int places_ = 0;
    bool has_tokens_ = false;
    std::string rules_;
};

}  // namespace

std::string random_lock(RandomModels& random) { return LockWriter(random).file(); }

}  // namespace recount::testing
