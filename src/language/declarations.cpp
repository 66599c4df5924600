#include "language/declarations.hpp"

#include <utility>

#include <fmt/format.h>

#include "language/expansion/evaluator.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/resolver.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

/// The bytes of all values together, each with the comma or bracket that follows it in the name of a member.
std::size_t bytes_as_indices(const Domain& domain) {
    std::size_t bytes = 0;
    for (std::uint32_t i = 0; i < domain.size; ++i) bytes += value_at(domain, ValueId{i}).text().size() + 1;
    return bytes;
}

}  // namespace

void Declarer::constants(Cursor cursor) {
    do {
        const Token& name = cursor.name("a name for the constant");
        cursor.expect("=");
        const Count value = number(cursor);
        claim(name);
        const auto given = declared_.overrides.find(std::string(name.text));
        declared_.constants.emplace(name.text, given != declared_.overrides.end() ? given->second : value);
    } while (cursor.skip(","));
    cursor.expect_end();
}

void Declarer::parameters(Cursor cursor) {
    do {
        Node node = Parser(cursor, vocabulary_).reference("a name for the parameter");
        const Token& name = *node.token;
        if (cursor.peek().is("=") || cursor.peek().is(":")) {
            const std::string fixing = node.operands.empty() ? ", or fix it with -D " + spell(name.text) + "=3" : "";
            cursor.fail(cursor.peek(),
                        fmt::format("a parameter is any number from 0 on; bound it in the start, as in '& {} >= 1'{}",
                                    spell(name.text), fixing));
        }
        const auto given = declared_.overrides.find(std::string(name.text));
        if (given == declared_.overrides.end() || !node.operands.empty()) {
            if (node.operands.empty()) claim(name);
            if (node.operands.empty()) vocabulary_.parameters.emplace(name.text);
            counters_.emplace_back(std::move(node), Counter{.is_parameter = true});
            continue;
        }
        if (given->second < 0)
            cursor.fail(name, fmt::format("-D gives the parameter {} a negative value", spell(name.text)));
        claim(name);
        declared_.constants.insert(*given);
        fixed_.push_back(given->first);
    } while (cursor.skip(",") || !cursor.at_end());
}

void Declarer::types(Cursor cursor) {
    do {
        const Token& name = cursor.name("a name for the type");
        cursor.expect("=");
        Domain type = domain(Parser(cursor, vocabulary_).range(), limits::rules, "values in one type");
        claim(name);
        declared_.types.emplace(name.text, std::move(type));
    } while (cursor.skip(","));
    cursor.expect_end();
}

void Declarer::register_values(const std::vector<Cursor>& lines) {
    NameTable<ValueId> values;
    for (Cursor cursor : lines) {
        if (values.size() > 0) {
            document_.warnings.push_back({source_.at(cursor.peek().offset),
                                          "all 'values' lines list the values of one register; for a second variable, "
                                          "write 'shared name: {a, b}'"});
        }
        for (; !cursor.at_end(); cursor.skip(",")) {
            const Token& name = cursor.name("a value");
            values.intern(name.text);
            declared_.values.intern(name.text);
            if (declared_.constants.contains(std::string(name.text))) {
                vocabulary_.warn(source_, name,
                                 fmt::format("{} has two meanings: it is this value where the register is read, "
                                             "written or compared, and elsewhere the constant",
                                             spell(name.text)));
            }
            check_limit(name, values.size(), limits::register_values, "register values");
        }
    }
    if (values.size() > 0) model_.add_register(std::move(values));
}

void Declarer::states(Cursor cursor) {
    for (; !cursor.at_end(); cursor.skip(",")) {
        Node node = Parser(cursor, vocabulary_).reference("a state");
        const Token& name = *node.token;
        if (node.operands.empty()) {
            add_state(name);
            continue;
        }
        for (const std::string& member : add_family(std::move(node), Op::state)) {
            if (model_.states.find(member)) cursor.fail(name, fmt::format("{} is declared twice", printable(member)));
            model_.states.intern(member);
        }
    }
}

void Declarer::shared(Cursor cursor) {
    Parser parser(cursor, vocabulary_);
    do {
        std::vector<Node> names;
        do {
            names.push_back(parser.reference("a name for the shared variable"));
        } while (cursor.skip(","));
        if (!cursor.skip(":")) cursor.expected("':' and the values, such as 0..1 or {free, taken}");
        Node range = parser.range(true);
        const bool is_open = range.op == Op::interval && range.operands.size() == 1;
        is_open ? counter(std::move(names), std::move(range), cursor)
                : variable(std::move(names), std::move(range), cursor);
    } while (cursor.skip(","));
    cursor.expect_end();
}

void Declarer::variable(std::vector<Node> names, Node range, Cursor& cursor) {
    SharedVariable variable{
        std::make_shared<const Domain>(domain(std::move(range), limits::register_values, "values in one variable"))};
    if (cursor.skip("=")) {
        Node node = Parser(cursor, vocabulary_).number("the initial value");
        Resolver resolver(source_, vocabulary_);
        resolver.value_for(*variable.domain, node, Resolver::Place::index);
        const Value value = Evaluator(source_, model_, resolver.variables()).value(node);
        const std::optional<ValueId> initial = position_in(*variable.domain, value);
        if (!initial)
            cursor.fail(*node.token, fmt::format("the initial value {} is not one of the variable's", value.text()));
        variable.initial = *initial;
    }
    for (Node& node : names) {
        const Token& name = *node.token;
        const bool single = node.operands.empty();
        if (single) claim(name);
        for (const std::string& member :
             single ? std::vector{std::string(name.text)} : add_family(std::move(node), Op::shared)) {
            if (model_.variable_names.find(member) || model_.states.find(member)) {
                cursor.fail(name, fmt::format("{} is declared twice", printable(member)));
            }
            model_.add_variable(member, variable);
        }
        check_limit(name, model_.variables.size(), limits::shared_variables, "shared variables");
    }
}

void Declarer::counter(std::vector<Node> names, Node range, Cursor& cursor) {
    if (number(std::move(range.operands.front())) != 0)
        cursor.fail(*range.token, "a counter has the values 0.., as in 'shared x: 0.. = 1'");
    Counter counter;
    if (cursor.skip("=")) {
        const Token& first = cursor.peek();
        counter.initial = number(cursor);
        if (counter.initial < 0) cursor.fail(first, "a counter is never below 0");
    }
    for (Node& node : names) {
        if (node.operands.empty()) claim(*node.token);
        counters_.emplace_back(std::move(node), counter);
    }
}

// A parameter that has a value is also a variable with that one value, so that a witness still shows it.
void Declarer::add_counters() {
    for (const std::string& name : fixed_)
        model_.add_variable(name, {std::make_shared<const Domain>(Domain{1, declared_.constants.at(name)})});
    for (auto& [node, counter] : std::exchange(counters_, {})) {
        const Token& name = *node.token;
        for (const std::string& member :
             node.operands.empty() ? std::vector{std::string(name.text)} : add_family(std::move(node), Op::state)) {
            if (model_.variable_names.find(member) || model_.states.find(member))
                source_.fail(name.offset, fmt::format("{} is declared twice", printable(member)));
            model_.states.intern(member);
            model_.counters.push_back(counter);
        }
    }
    check_names();
}

Count Declarer::number(Cursor& cursor) { return number(Parser(cursor, vocabulary_).number()); }

Count Declarer::number(Node node) {
    Resolver resolver(source_, vocabulary_);
    resolver.number(node, Resolver::Place::index);
    return Evaluator(source_, model_, resolver.variables()).number(node);
}

void Declarer::add_state(const Token& name) {
    model_.states.intern(name.text);
    check_limit(name, model_.states.size(), limits::states, "states");
}

void Declarer::check_names() const {
    for (const auto& [name, token] : claimed_) {
        if (model_.has_register && token->is_word("reg"))
            source_.fail(token->offset, "reg is the register of the 'values' line");
        const std::optional<StateId> count = model_.states.find(name);
        const bool is_counter = count && model_.is_counter(*count);
        const bool is_value = (is_counter || model_.variable_names.find(name)) && declared_.values.find(name);
        if (declared_.types.contains(name) || ((!count || is_counter) && !is_value)) continue;
        source_.fail(token->offset,
                     fmt::format("{} is also the name of a {}", spell(name), is_value ? "value" : "state"));
    }
}

void Declarer::claim(const Token& name) {
    if (name.text == "_" || Token{Token::Kind::word, name.text}.is_number()) {
        source_.fail(name.offset, fmt::format("only a state, a letter or a set can be called {}", name.text));
    }
    if (!claimed_.emplace(name.text, &name).second) {
        source_.fail(name.offset, fmt::format("{} is declared twice", spell(name.text)));
    }
}

Domain Declarer::domain(Node node, std::size_t most, std::string_view what) {
    Resolver resolver(source_, vocabulary_);
    resolver.range(node);
    const Range range = Evaluator(source_, model_, resolver.variables()).range(node);
    if (range.size() == 0) {
        source_.fail(node.token->offset,
                     fmt::format("the range {}..{} is empty", range.numbers.low, range.numbers.high));
    }
    check_limit(*node.token, range.size(), most, what);
    Domain domain{static_cast<std::uint32_t>(range.size()), range.numbers.low};
    for (const Value& value : range.listed) {
        const std::string name = value.name ? std::string(*value.name) : value.text();
        if (domain.names.find(name)) source_.fail(node.token->offset, fmt::format("{} is listed twice", value.text()));
        spend_on_names(*node.token, 1, name.size() + sizeof(std::string));
        domain.names.intern(name);
        declared_.values.intern(name);
    }
    return domain;
}

/// Returns the names of the members.
std::vector<std::string> Declarer::add_family(Node node, Op kind) {
    const Token& name = *node.token;
    if (spell(name.text) != name.text) source_.fail(name.offset, "a name with indices cannot be one that needs quotes");
    claim(name);
    const bool of_states = kind == Op::state;
    const std::size_t limit = of_states ? limits::states : limits::shared_variables;
    const std::string_view what = of_states ? "states" : "shared variables";
    Family family{static_cast<std::uint32_t>(of_states ? model_.states.size() : model_.variables.size())};
    std::size_t size = 1;
    for (Node& index : node.operands) {
        size *= family.indices.emplace_back(domain(std::move(index), limit, what)).size;
        check_limit(name, family.first + size, limit, what);
    }
    spend_on_names(name, size, name.text.size() + 1);
    for (const Domain& index : family.indices) spend_on_names(name, size / index.size, bytes_as_indices(index));
    std::vector<std::string> members;
    std::vector<Value> indices(family.indices.size());
    for (std::size_t offset = 0; offset < size; ++offset) {
        for (std::size_t i = indices.size(), rest = offset; i-- > 0; rest /= family.indices[i].size) {
            indices[i] = value_at(family.indices[i], static_cast<ValueId>(rest % family.indices[i].size));
        }
        members.push_back(member_name(name.text, indices));
    }
    model_.families.intern(name.text);
    (of_states ? declared_.state_families : declared_.variable_families).emplace(name.text, std::move(family));
    return members;
}

void Declarer::spend_on_names(const Token& token, std::size_t count, std::size_t bytes) {
    if (!vocabulary_.name_bytes.take(count, bytes)) source_.fail(token.offset, vocabulary_.name_bytes.refusal());
}

void Declarer::check_limit(const Token& token, std::size_t count, std::size_t limit, std::string_view what) const {
    if (count > limit) {
        source_.fail(token.offset, fmt::format("the model has more than {} {}, which is the limit", limit, what));
    }
}

}  // namespace recount::language
