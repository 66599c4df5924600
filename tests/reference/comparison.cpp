#include "reference/comparison.hpp"

#include "language/reader.hpp"
#include "language/writer.hpp"
#include "model/printing.hpp"
#include "reference/comparer.hpp"

namespace recount::reference {
namespace {

/// The file with its rules and checks as the product prints them.
std::string respelled(const File& file, const Document& document, const std::set<std::string>& notes) {
    // Without a `states` line, a rule that has no instance still names states.
    const bool keeps_rules = notes.contains("no states line");
    std::ostringstream text;
    for (const std::string& statement : file.statements) {
        const auto lines = tokens_of(statement);
        const auto is_printed = [&](const std::vector<Node>& line) {
            return std::ranges::count(line, "->", &Node::op) > 0 ? !keeps_rules : line[0].spells("check");
        };
        if (lines.empty() || !std::ranges::all_of(lines, is_printed)) text << statement << '\n';
    }
    for (const Rule& rule : document.model.rules) {
        if (!rule.is_implied()) text << spell(document.model, rule) << '\n';
    }
    for (const Check& check : document.checks) {
        text << "check " << std::quoted(check.name) << ": " << spell(document.model, check.query) << '\n';
    }
    return text.str();
}

/// What the product has printed must mean what the file that it came from does.
void compare_printed(const std::string& how, const std::string& text, const Overrides& overrides, Reading& reading) {
    try {
        Document again = language::read_language(Source{"printed.rbn", text}, overrides);
        // An export names the class that its rules fall into, also where the file does not.
        if (reading.model_class.empty()) again.model.declared_kind.reset();
        compare_readings(again, reading);
    } catch (const InputError& error) {
        throw Disagreement{how + " is refused", error.what()};
    } catch (const Disagreement& found) {
        throw Disagreement{how + ": " + found.subject, found.detail};
    }
}

}  // namespace

Comparison compared(const File& file, const File* another) {
    using enum Comparison::Outcome;
    std::set<std::string> notes;
    std::optional<Document> document;
    std::optional<Reading> reading;
    std::string complaint;
    try {
        document = language::read_language(Source{"random.rbn", file.text()}, file.overrides);
    } catch (const InputError& error) {
        complaint = error.what();
    }
    try {
        const File& ours = another != nullptr ? *another : file;
        reading.emplace(ours.text(), ours.overrides, notes);
    } catch (const Refusal& refusal) {
        if (!document) return {refused, "", refusal.what()};
        if (notes.contains("open")) return {open, "", refusal.what()};
        return {different, std::string("only the reference refuses: ") + refusal.what()};
    }
    if (!document) return {different, "only the product refuses: " + complaint};
    try {
        compare_readings(*document, *reading);
        compare_printed("the flat export", language::write_language(*document, {}), {}, *reading);
        compare_printed("the export", language::write_with_families(*document), {}, *reading);
        compare_printed("the spelling", respelled(file, *document, notes), file.overrides, *reading);
    } catch (const Disagreement& found) {
        return {different, found.subject, found.detail};
    }
    return {read, "", "", notes};
}

File shrunk(File file) {
    const std::string subject = compared(file).subject;
    for (std::size_t size = 0; size != file.statements.size();) {
        size = file.statements.size();
        for (std::size_t i = size; i-- > 0;) {
            File shorter = file;
            shorter.statements.erase(shorter.statements.begin() + static_cast<std::ptrdiff_t>(i));
            if (compared(shorter).subject == subject) file = shorter;
        }
    }
    return file;
}

}  // namespace recount::reference
