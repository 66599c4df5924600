// The library inside a program that has memory, threads and files of its own.

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <deque>
#include <thread>

#include "recount/recount.hpp"
#include "support/system/child_process.hpp"

namespace recount::testing {
namespace {

TEST(Guest, TakesConstants) {
    const std::string text = "const N = 2\na -> b\n";
    const std::string query = "{a: N} reaches b >= 3";
    EXPECT_EQ(Verifier::parse(text).check(query).verdict, Outcome::Verdict::fails);
    EXPECT_EQ(Verifier::parse_with(text, {{"N", 3}}).check(query).verdict, Outcome::Verdict::holds);
    EXPECT_THROW(Verifier::parse_with(text, {{"M", 3}}), Error);
    EXPECT_THROW(Verifier::parse_with(text, {{"N", INT64_MAX}}), Error);
}

TEST(Guest, LeavesNoDescriptorToItsChild) {
    const int file = open("/dev/null", O_RDONLY);
    const int high = fcntl(file, F_DUPFD, 200);
    const auto look = [&] { return std::string(fcntl(high, F_GETFD) < 0 ? "closed" : "open"); };
    EXPECT_EQ(in_child_process(Budget(), look), "closed");
    EXPECT_EQ(look(), "open");
    close(high);
    close(file);
}

/// Takes memory, up to 512 MiB, for as long as it lives.
class GrowingHost {
public:
    ~GrowingHost() {
        done_.store(true);
        thread_.join();
    }

private:
    std::atomic<bool> done_{false};
    std::thread thread_{[this] {
        for (std::deque<std::string> blocks; !done_.load(); std::this_thread::yield()) {
            if (blocks.size() < 512) blocks.emplace_back(std::size_t{1} << 20, 'x');
        }
    }};
};

TEST(GuestLimits, TheHostsMemoryDoesNotCount) {
    const Verifier model = Verifier::parse("const N = 120\nstates s[0..N]\ns[i] -> s[i + 1] if i < N & s[i] >= 1\n");
    const std::string set = "post*({s[0]: 150})";
    Limits limits;
    limits.mebibytes = 100;
    limits.confirm_seconds = 0;
    const SetValue alone = model.evaluate(set, limits);
    ASSERT_TRUE(alone.known) << alone.text;
    const GrowingHost host;
    const SetValue beside = model.evaluate(set, limits);
    EXPECT_EQ(beside.count, alone.count) << beside.text;
}

TEST(GuestLimits, OurOwnMemoryStillDoes) {
    const GrowingHost host;
    Limits limits;
    limits.mebibytes = 30;
    const SetValue value = Verifier::parse("a -> b\nb -> c\n").evaluate("post*({a: 1000000000000})", limits);
    EXPECT_FALSE(value.known);
    EXPECT_NE(value.text.find("memory limit of 30 MiB"), std::string::npos) << value.text;
}

}  // namespace
}  // namespace recount::testing
