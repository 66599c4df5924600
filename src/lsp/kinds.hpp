#pragma once

// The protocol numbers the kinds of symbols and those of completions. An editor chooses an icon by that number.

#include <vector>

#include "language/outline.hpp"
#include "lsp/channel.hpp"

namespace recount::lsp {

/// The number that fits best, and one from the first version of the protocol.
struct KindChoice {
    int best = 0;
    int basic = 0;
};

/// What a kind of symbol is called, and its SymbolKind and CompletionItemKind.
struct Look {
    std::string_view noun;
    KindChoice symbol;
    KindChoice completion;
};

Look look_of(language::Symbol::Kind kind);
inline constexpr Look keyword_look{"keyword", {}, {14, 14}};

/// The kinds of symbols, or those of completions, that a client has declared. One that declares none knows the basic
/// kinds, which in both lists are 1 to 18.
class KnownKinds {
public:
    explicit KnownKinds(const Json& value_set = {});

    /// The better of the two that the client knows. If it knows neither, the first that it has declared.
    [[nodiscard]] int choose(KindChoice choice) const;

private:
    std::vector<int> declared_;
};

}  // namespace recount::lsp
