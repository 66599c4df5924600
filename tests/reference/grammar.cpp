#include "reference/grammar.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace recount::reference {
namespace {

/// What does not depend on the declarations of a file.
const std::map<std::string, std::string> common_grammar = {
    {"atom", "2;0;1;3;7;R;K;($expr);-$atom;~min($expr, $expr);~max($expr,$expr);2^$digit;-2 ^ 2;2^$digit^2"},
    {"expr", "$atom;$atom + $expr;$atom - $expr;$atom * $expr;$expr / $divisor;$expr % $divisor;$atom-$atom"},
    {"divisor", "2;3;(-2);-3;R"},
    {"digit", "1;0;2"},
    {"n", "1;0;1;2;2;3;R;R - 1;($expr) % 4"},
    {"order", "<;<=;>=;>;≥;≤"},
    {"equal", "=;=;!=;==;≠"},
    {"compare", "$order;$order;$equal"},
    {"and", "&;&;@and;&&;∧"},
    {"or", "|;|;@or;||;∨"},
    {"not", "!;!;~not ;¬"},
    {"to", "->;->;->;→"},
    {"pattern", "$state"},
    {"sum", "$pattern;$pattern;$pattern + $sum;2*$pattern;R * $pattern;2*($pattern + $pattern)"},
    {"count",
     "$sum $compare $n;$state >= 1;$n $compare $sum;$digit <= $sum $order $n;~size $compare $n;1 <= ~size <= 3;"
     "$state $compare ~size;~size - $state $compare $n;-$state $compare -1;$sum + K $compare $expr"},
    {"linear",
     "$sum $compare $sum;($state + $state) % 3 $compare 1;$pattern % 2 $equal 1;$state - $state $compare $expr;"
     "$quotient $compare $n;$sum $compare $quotient;$quotients $compare $quotients;($quotients) % 3 $compare 1"},
    {"quotient",
     "$pattern / $divisor;($sum - $n) / $divisor;($state - $sum) / $divisor;-$state / 2;~size / 2;"
     "($quotient + $state) / $divisor"},
    {"quotients", "$quotient;$quotient + $n;$state - $quotient;$n * ($quotient);$quotient + $quotient"},
    {"bound", "*;*;$n;$n;$digit..R;$digit..;0..$n"},
    {"indexleaf", "R $compare $n;K $compare $expr"},
    {"guardleaf", "$count;$count;$count;$indexleaf;$indexleaf;$linear;$linear;$cube"},
    {"setleaf", "$count;$count;$cube;$cube;$cube;$indexleaf;$rare;$linear"},
    {"rare", "~true;~false;~deadlock;{}"},
    {"letter", "go;go;$plain;go[$v0];say[$v0, $v1];say[$n]"},
    {"signal", "!$letter;!!$letter"},
    {"movers", "$state;$state;();();$state, $state;2*$state;$state, R*$state;($digit)*$state, $state"},
    {"action", ";; : $signal; : $signal; : @sees $state"},
    {"amount", "1;1;2;0;R;($expr) % 3"},
    {"recurrence",
     "~always ~eventually $set;~eventually ~always $set;$not($recurrence);($recurrence) $and ($recurrence);"
     "($recurrence) $or ($recurrence) $and ($recurrence);($recurrence) @implies ($recurrence)"},
    {"property",
     "~always $set;~eventually $set;$set @leads @to $set;$recurrence;$recurrence;"
     "~always ($premises ~eventually $set)"},
    {"premises", "$setleaf @implies;($set) @implies;$setleaf $or $setleaf @implies $premises"},
    {"query",
     "$set @reaches $set;$set @avoids $set;$set @ensures $property;$set @ensures $property;~empty $set;"
     "~finite $set;~max $sum @from $set;$set @subset $set;$set @equals $set;~cutoff $set @ensures $property;"
     "~cutoff $set @to $set;~cutoff $set @until $state"},
    {"fault",
     "$state -> nowhere;$state, () -> $state;$state -> $state : ?go if $state >= 1;set Loop = !Loop;const R = 1;"
     "2*$state -> 2*$state : ?go;$state -> $state if ~deadlock;$state -> $state if ~post*($count);const Z = 1 / 0;"
     "shared none: 3..2;shared late: 0..1 = 2;shared R: 0..1;$state -> $state if unbound = 1;() -> $state : ?go;"
     "$state -> $state, $state : ?go;() -> () : ?go;$state ->;-> $state;2*() -> $state;set Open = ($count;"
     "set Bad = $state * $state > 1;check ~computes $count;states f[0..1];$state -> f[9];set Far = f[9] > 0;"
     "f[i] -> f[i + 1];$state -> f[x];$state -> $state do x := x + 1;set Far = {x: 11};set Low = x < $v0;"
     "set Far = {x: 0..11};shared both: {both, other};const Y = Z, Z = 1;$state -> $state : !!go do x := 11;"
     "shared low: 0.. = -1;shared high: 1..;param R;param $plain;shared $plain: 0..;param Q, Q;param Q = 1;"
     "param Q[1..0];type Endless = 0..;shared named: 0.. = free;set Dead = ~deadlock\n() -> () if Dead"},
    {"counterfault",
     "$counter -> $state;$state -> $counter;$state -> $state : sees $counter;input $counter;states s[0..$counter];"
     "() -> () do cs[_] := cs[_] + 1;() -> () do cs := cs - 1;() -> () do $counter := $counter, $counter := $counter;"
     "() -> () do $counter := $counter + 1, $counter := $counter + 1;() -> () do $counter := -1;(-1)*$state -> ();"
     "() -> () do $counter := $counter + 2 - $amount;$movers -> $movers if ~Inputs do $counter := $counter - 1;"
     "() -> () do $counter := $counter - (1 - $amount), cs := $amount;set Hidden = ~exists c in 0..1: {c: c} | c = N;"
     "() -> () do $counter := $state + $state + ~size;$state -> () : ?go do $counter := 0;const Z = $counter;"
     "$state -> () : ?go if $counter > 0;($counter)*$state -> ();set Bad = {$plain: $counter};() -> f[$counter];"
     "() -> () : !go[$counter];() -> () do x := $counter;() -> () do $counter := 2*$counter;set Bad = $counter;"
     "() -> () do $counter := 1 - $counter;() -> () do $counter := $counter % 2;() -> () do $counter := free;"
     "() -> () do $counter := 1, $counter := 2;() -> () do $counter := 1, $counter := $counter + 1;"
     "() -> () do $counter := $counter + $counter;() -> () if $counter * $counter > 1;set Bad = {$counter: -1};"
     "() -> () if 2 / $counter > 1;() -> () if $counter / (R - R) > 1;() -> () if $counter % 3 / 2 = 1;"
     "() -> () do $counter := $counter / 1;check ~max $counter / 1 from ~true;"
     "() -> () do $counter := ~max($counter - 1, 0);() -> () do $plain := 1;"
     "shared z: {$counter, other};model rbn;() -> () do $counter := 0;shared z: 0.. = $counter;"
     "check ~cutoff ~true until $counter;() -> () for u in 0..$counter;() -> () if $counter % 2 = $counter"}};

}  // namespace

Grammar::Grammar(std::uint64_t seed) : random_(seed) {
    for (const auto& [name, choices] : common_grammar) add(name, choices);
    for (const char* kind : {"index", "guard", "set"}) {
        add(kind, fmt::format("${0}leaf;${0}leaf;${0}leaf;${0}leaf;${0}leaf;$not${0};(${0});${0} $and ${0};"
                              "${0} $or ${0};${0} @implies ${0};$?{0}",
                              kind));
    }
}

Words Grammar::shuffled(Words words) {
    for (std::size_t i = 1; i < words.size(); ++i) std::swap(words[i], words[below(i + 1)]);
    return words;
}

void Grammar::add(const std::string& name, const std::string& choices) {
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
        end = choices.find(';', start);
        grammar_[name].push_back(choices.substr(start, end - start));
    }
}

std::string Grammar::keyword(std::string word, bool may_clash) {
    if (one_in(12)) word[0] = static_cast<char>(std::toupper(word[0]));
    const bool is_taken =
        std::ranges::count(grammar_["plain"], word) + std::ranges::count(grammar_["counter"], word) > 0;
    if (one_in(20) || (may_clash && is_taken)) {
        for (char& c : word) c = static_cast<char>(std::toupper(c));
    }
    return word;
}

std::string Grammar::expand(const std::string& text, int depth) {
    const std::size_t mark = text.find_first_of("$@~");
    if (mark == std::string::npos) return text;
    const bool quantifier = text[mark + 1] == '?';
    std::size_t end = mark + 2;
    while (end < text.size() && std::isalnum(static_cast<unsigned char>(text[end])) != 0) ++end;
    std::string word = text.substr(mark + 1, end - mark - 1);
    if (text[mark] != '$') {
        word = keyword(word, text[mark] == '~');
    } else if (quantifier || word == "cube") {
        word = quantifier ? quantified(word.substr(1), depth) : expand(cube(), depth + 1);
    } else {
        const Words& choices = grammar_.at(word);
        const bool recursive = std::ranges::count(nesting_, word) >= 2 || depth > 8;
        nesting_.push_back(word);
        word = expand(recursive ? choices[0] : pick(choices), depth + 1);
        nesting_.pop_back();
    }
    return text.substr(0, mark) + word + expand(text.substr(end), depth);
}

}  // namespace recount::reference
