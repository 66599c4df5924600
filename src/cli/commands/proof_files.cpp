#include "cli/commands/proof_files.hpp"

#include <fmt/format.h>

#include <cctype>

#include "model/printing.hpp"
#include "support/system/output_file.hpp"

namespace recount::cli {
namespace {

std::optional<std::string> made_directory(std::optional<std::string> directory) {
    std::error_code error;
    if (directory) std::filesystem::create_directories(*directory, error);
    if (error) throw InputError({*directory}, "cannot make the directory: " + error.message());
    return directory;
}

std::string file_name_part(const std::string& name) {
    constexpr std::size_t longest = 80;
    std::string part = name.substr(0, longest);
    std::ranges::replace_if(
        part, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
    return part.empty() ? "_" : part;
}

}  // namespace

ProofFiles::ProofFiles(const Arguments& arguments, Terminal& terminal)
    : terminal_(terminal),
      smt_directory_(made_directory(arguments.text(Flag::emit_smt))),
      certificate_directory_(made_directory(arguments.text(Flag::certificate))),
      inputs_(arguments.inputs()) {}

void ProofFiles::start(verify::Settings& settings) {
    settings.transcript = smt_directory_ ? &(transcript_ = {}) : nullptr;
    settings.certificate = certificate_directory_ ? &(certificate_ = "") : nullptr;
}

std::string ProofFiles::unused_stem(const std::string& file, const std::string& name) {
    const std::string plain = file_name_part(file == "-" ? "stdin" : std::filesystem::path(file).stem().string()) +
                              '.' + file_name_part(name);
    std::string stem = plain;
    for (int copy = 2; !used_.insert(stem).second; ++copy) stem = fmt::format("{}.{}", plain, copy);
    return stem;
}

void ProofFiles::save(const std::string& file, const std::string& name, const std::string& claim,
                      const Confirmation& confirmation) {
    const std::string stem = unused_stem(file, name);
    const auto is_proved_by = [&](Prover prover, const char* otherwise) {
        if (confirmation.proved_by.contains(prover)) return true;
        terminal_.warn({{file}, fmt::format("{} is not proved {} written for it", spell(name), otherwise)});
        return false;
    };
    if (smt_directory_ && is_proved_by(Prover::z3, "by Z3, so no obligations are")) {
        OutputFile(std::filesystem::path(*smt_directory_) / (stem + ".smt2"), inputs_)
            .write(transcript_.script(fmt::format("{}: {}", file, claim)));
    }
    if (certificate_directory_ && is_proved_by(Prover::checker, "by the checker, so no certificate is")) {
        OutputFile(std::filesystem::path(*certificate_directory_) / (stem + ".cert"), inputs_).write(certificate_);
    }
}

}  // namespace recount::cli
