#include <iostream>
#include <recount/recount.hpp>

int main(int argc, char** argv) {
    try {
        const auto model = recount::Verifier::load(argc > 1 ? argv[1] : "three.rbn");
        const recount::Outcome outcome = model.check("cutoff {q1: *} to Bad");
        std::cout << "cut-off " << outcome.cutoff.value_or(0) << (outcome.proved ? ", proved\n" : "\n");
        std::cout << model.evaluate("post*({q1: 3})").count.value_or("?") << " configurations\n";
        std::cout << model.check("empty Bda").text;
    } catch (const recount::Error& error) {
        std::cout << error.what() << '\n';
    }
}
