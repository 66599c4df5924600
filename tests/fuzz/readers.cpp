#include "fuzz/readers.hpp"

#include "certificate/reader.hpp"
#include "checker/statement.hpp"
#include "formats/load.hpp"
#include "formats/witness_reader.hpp"
#include "language/outline.hpp"
#include "language/reader.hpp"
#include "language/writer.hpp"
#include "report/text.hpp"

namespace recount::testing {
namespace {

void exercise_witness(const Source& source) {
    constexpr const char* open_model =
        "param N\nshared x: 0..\n() -> q1 do x := x + 2\nq1 -> q2, q3 : !a if x > N do x := 0\n"
        "q2 -> () : ?a\nq3 -> () do x := x - 1\n";
    for (const char* text :
         {"q1 -> q1 : !a\nq1 -> q2 : ?a\nq2 -> q1 : !b\nq2 -> q3 : ?b\nq3 -> q1\n",
          "model io\nq1 -> q2 : sees q1\nq2 -> q3 : sees q1\n",
          "model asms\nvalues a b\nq1 -> q2 : write b\nq2 -> q3 : read a\n",
          "shared x: 0..2\nq1, q1 -> q2, q3 if x = 0 do x := 2\nq2 -> q1 : !!a\nq3 -> q1 : ?a\n", open_model}) {
        const Model model = language::read_language({"three.rbn", text}).model;
        try {
            for (const formats::SavedRun& saved : formats::read_witnesses(model, "three.rbn", source)) {
                report::as_text(std::vector<ReplayedRun>{{saved.name, saved.run.steps.size(), saved.fault(model)}});
            }
        } catch (const InputError& error) {
            report::as_text({error.where(), error.what()}, "error", false);
        }
    }
}

Document with_properties(const Source& properties) {
    const Source net("net", "pl low (3) pl mid pl café\ntr t1 low*2 -> low mid\ntr t2 mid*2 low?-2 -> mid café\n");
    return formats::read_document(net, {}, {}, properties);
}

/// A small file can ask for endless work, so the checker gets a fixed amount.
void exercise_certificate(const std::string& bytes) try {
    const checker::Certificate certificate = certificate::read_certificate(bytes);
    int polls = 0;
    checker::statement_of(certificate, checker::check_claims(certificate, [&] {
                              if (++polls > 200) throw checker::Beyond("enough");
                          }));
} catch (const certificate::IllFormed&) {
    return;
} catch (const checker::Refusal&) {
    return;
} catch (const checker::Beyond&) {
    return;
}

void check_round_trip(const Document& document) {
    const std::string written = language::write_language(document, {});
    try {
        const Model again = language::read_language({"written", written}).model;
        if (again.states.size() == document.model.states.size() && again.rules.size() == document.model.rules.size()) {
            return;
        }
    } catch (const InputError& error) {
        if (std::string_view(error.what()).find("limit") != std::string_view::npos) return;
        throw std::logic_error(error.what() + (" in:\n" + written));
    }
    throw std::logic_error("another model comes back from:\n" + written);
}

/// What an editor asks must be answered of any text, so here even an InputError is a finding.
void exercise_outline(const Source& source) try {
    constexpr std::size_t places = 7;
    const std::vector<language::Symbol> outline = language::outline_of(source);
    for (std::size_t i = 0; i <= places; ++i) {
        const std::size_t offset = source.text().size() * i / places;
        language::meaning_of(language::spot_at(source, offset), outline);
        language::token_end(source, offset);
    }
} catch (const InputError& error) {
    throw std::logic_error(error.what());
}

}  // namespace

void exercise_reader(const std::string& reader, const std::string& bytes) {
    if (reader == "certificate") return exercise_certificate(bytes);
    try {
        const Source source("input", bytes);
        if (reader == "witness") return exercise_witness(source);
        if (reader == "properties") return check_round_trip(with_properties(source));
        if (reader == "rbn") exercise_outline(source);
        formats::detect_format(source);
        check_round_trip(formats::read_document(source, formats::format_named(reader)));
    } catch (const InputError& error) {
        report::as_text({error.where(), error.what()}, "error", false);
    }
}

}  // namespace recount::testing
