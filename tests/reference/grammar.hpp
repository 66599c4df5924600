#pragma once

// Random text from templates.

#include <map>
#include <random>
#include <string>
#include <vector>

namespace recount::reference {

using Words = std::vector<std::string>;

/// `$x` is one of the choices for x, `$?x` an x under a quantifier, and `@word` a keyword. So is `~word`, which stands
/// where a name could, and must then be spelled unlike the user's names. The first choice ends a recursion.
class Grammar {
public:
    explicit Grammar(std::uint64_t seed);
    virtual ~Grammar() = default;

protected:
    std::size_t below(std::size_t count) { return random_() % count; }
    bool one_in(std::size_t count) { return below(count) == 0; }
    std::string pick(const Words& words) { return words.at(below(words.size())); }
    Words shuffled(Words words);
    /// The choices are separated by semicolons.
    void add(const std::string& name, const std::string& choices);
    std::string expand(const std::string& text, int depth = 0);

    /// A template for `$cube`.
    virtual std::string cube() = 0;
    /// The text for `$?kind`.
    virtual std::string quantified(const std::string& kind, int depth) = 0;

    std::map<std::string, Words> grammar_;

private:
    std::string keyword(std::string word, bool may_clash);

    std::mt19937_64 random_;
    Words nesting_;
};

}  // namespace recount::reference
