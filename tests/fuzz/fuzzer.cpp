// The libFuzzer entry. One program is built for each reader, and its name, fuzz_READER, says which.

#include <cstdint>
#include <string>

#include "fuzz/readers.hpp"

namespace {

std::string& reader() {
    static std::string name;
    return name;
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** words) {
    const std::string program = (*words)[0];
    reader() = program.substr(program.rfind('_') + 1);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    recount::testing::exercise_reader(reader(), {data, data + size});
    return 0;
}
