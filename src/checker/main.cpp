// recount-check: checks certificates without the rest of recount.

#include <pthread.h>
#include <sys/resource.h>

#include <charconv>
#include <chrono>
#include <fstream>
#include <future>
#include <iostream>

#include "certificate/reader.hpp"
#include "checker/kernel/diagrams.hpp"
#include "checker/statement.hpp"

namespace {

using namespace recount::checker;
using recount::Count;
using recount::unbounded;

constexpr int proved = 0;
constexpr int not_proved = 1;
constexpr int bad_usage = 2;
constexpr std::size_t most_bytes = std::size_t{1} << 30;

constexpr const char* usage = R"(Usage: recount-check [--timeout SECONDS] [--memory MIB] FILE.cert...

Checks the certificates of `recount --certificate DIR`, and prints what each proves. A FILE of - is standard input.

  --timeout SECONDS  for each file; no limit by default
  --memory MIB       for the whole process; 8192 by default
  --version          print the version
  --help             print this

Exit code: 0 if every file is proved, 1 if one is not, 2 for bad usage or an unreadable file.
)";

struct Limits {
    Count seconds = unbounded;
    Count mebibytes = 8192;
};

/// std::thread cannot be given a stack size. Only the pages that are touched take memory.
void on_deep_stack(std::size_t levels, const std::function<void()>& job) {
    std::packaged_task<void()> task(job);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (std::size_t{64} << 20) + 4096 * std::min(levels, most_levels));
    pthread_t thread{};
    const auto run = [](void* given) -> void* {
        (*static_cast<decltype(task)*>(given))();
        return nullptr;
    };
    const int error = pthread_create(&thread, &attributes, run, &task);
    pthread_attr_destroy(&attributes);
    if (error != 0) throw Beyond("the system has no memory for a thread");
    pthread_join(thread, nullptr);
    task.get_future().get();
}

Poll poll_for(Limits limits) {
    return [limits, start = std::chrono::steady_clock::now()] {
        const auto elapsed = std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start);
        if (elapsed.count() >= limits.seconds) throw Beyond("the time limit was reached");
        rusage used{};
        getrusage(RUSAGE_SELF, &used);
#ifdef __APPLE__
        used.ru_maxrss /= 1024;  // It is in bytes there.
#endif
        if (used.ru_maxrss / 1024 > limits.mebibytes) throw Beyond("the memory limit was reached");
    };
}

int misused(const std::string& fault) {
    std::cerr << "recount-check: " << fault << "\n";
    return bad_usage;
}

int refused(const std::string& path, const std::exception& fault) {
    std::cout << path << ": refused: " << fault.what() << "\n";
    return not_proved;
}

int check_file(const std::string& path, Limits limits) try {
    std::ifstream named(path, std::ios::binary);
    std::istream& file = path == "-" ? std::cin : named;
    std::string text;
    for (std::array<char, 1 << 16> block{}; file.read(block.data(), block.size()).gcount() > 0;) {
        text.append(block.data(), file.gcount());
        if (text.size() > most_bytes) throw Beyond("a certificate has at most 1 GiB");
    }
    if (!file.eof()) return misused("cannot read " + path);
    const Certificate certificate = recount::certificate::read_certificate(std::exchange(text, {}));
    on_deep_stack(certificate.model.states.size() + certificate.model.variables.size(), [&] {
        const auto lines = statement_of(certificate, check_claims(certificate, poll_for(limits)));
        std::cout << path << ": accepted (" << certificate.name << ")\n";
        for (const std::string& line : lines) std::cout << "  " << line << "\n";
    });
    return proved;
} catch (const recount::certificate::IllFormed& fault) {
    return refused(path, fault);
} catch (const Refusal& fault) {
    return refused(path, fault);
} catch (const std::exception& limit) {
    std::cout << path << ": not proved: " << limit.what() << "\n";
    return not_proved;
}

}  // namespace

int main(int count, char** arguments) {
    Limits limits;
    std::vector<std::string> files;
    for (int i = 1; i < count; ++i) {
        const std::string word = arguments[i];
        if (word == "--help" || word == "-h" || word == "--version") {
            std::cout << (word == "--version" ? "recount-check " RECOUNT_VERSION "\n" : usage);
            return proved;
        }
        if (word == "--timeout" || word == "--memory") {
            const std::string value = ++i < count ? arguments[i] : "";
            Count& limit = word == "--timeout" ? limits.seconds : limits.mebibytes;
            const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), limit);
            if (error != std::errc() || *end != '\0' || limit < 1) return misused(word + " needs a positive integer");
        } else if (word.starts_with('-') && word != "-") {
            return misused("unknown option " + word + "; try --help");
        } else {
            files.push_back(word);
        }
    }
    if (files.empty()) return misused("no certificate is named; try --help");
    int worst = proved;
    for (const std::string& file : files) worst = std::max(worst, check_file(file, limits));
    return std::cout.flush() ? worst : bad_usage;
}
