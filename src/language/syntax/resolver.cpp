#include "language/syntax/resolver.hpp"

#include <fmt/format.h>

#include "language/syntax/parser.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace recount::language {
namespace {

void make_literal(Node& node, Value value) {
    node.op = Op::literal;
    node.value = value;
}

void inherit(Node& node) {
    for (const Node& operand : node.operands) {
        node.counts = node.counts || operand.counts;
        node.reads = node.reads || operand.reads;
    }
}

bool is_blank(const Node& node) { return node.is_bare_name() && node.token->is_word("_"); }

}  // namespace

void Resolver::set(Node& node) {
    if (node.op == Op::comparison) return comparison(node);
    if (node.op == Op::cube) return cube(node);
    if (node.op == Op::binding) {
        range(node.operands.front());
        return bind(node);
    }
    if (node.op == Op::name) {
        check_nesting(source_, *node.token, node.id);
        node.op = Op::set;
        node.set = vocabulary_.set(source_, *node.token, node.id + 1);
        node.counts = !node.set->as<Junction>();
        return;
    }
    for (Node& operand : node.operands) set(operand);
    for (const Node& operand : node.operands) {
        if (operand.op == Op::binding) std::erase(visible_, operand.id);
    }
    inherit(node);
    node.counts = node.counts || node.op == Op::post || node.op == Op::pre;
}

void Resolver::comparison(Node& node) {
    Node& left = node.operands.front();
    Node& right = node.operands.back();
    const auto is_no_number = [](const Node& part) { return part.op == Op::name && !part.token->is_number(); };
    const bool only_numbers = left.is_bare_name() && left.token->is_number() && !model_.states.find(left.token->text) &&
                              !right.has(is_no_number);
    if (!may_be_value(left)) number(left, Place::sum);
    if (!may_be_value(right)) number(right, node.chained || only_numbers ? Place::sum : Place::condition);
}

bool Resolver::may_be_value(const Node& side) const {
    const Token& token = *side.token;
    if (!side.is_bare_name() || token.is_number() || variable(token.text)) return false;
    return is_value(token.text) || (!in_rule_ && !vocabulary_.has_quantity(token.text));
}

void Resolver::finish(Node& node) {
    if (node.op == Op::cube) return;
    if (node.op == Op::comparison) {
        Node* first = &node.operands.front();
        Node* second = &node.operands.back();
        // Swapped so that the side which may be a value is resolved last, against the domain of the other side.
        const bool is_subject = !is_value(second->token->text) || second->token->is_word("reg");
        if (second->op == Op::name && (first->op != Op::name || (is_subject && is_value(first->token->text)))) {
            std::swap(first, second);
        }
        compared_with(*second, *first);
        compared_with(*first, *second);
    } else {
        for (Node& operand : node.operands) finish(operand);
    }
    inherit(node);
}

void Resolver::compared_with(const Node& other, Node& side) {
    const std::string_view text = side.token->text;
    const bool is_digits = side.op == Op::literal && side.token->is_number();
    if (side.op != Op::name && !is_digits) return;
    const auto other_can_be = [&](const ValueTest& test) { return can_be(other, test, model_, variables_); };
    if (other.op == Op::shared && !domain_of(other).is_numeric()) {
        if (domain_of(other).names.find(text)) return make_literal(side, Value::named(text));
        const bool is_known =
            vocabulary_.has_quantity(text) || side.token->is_word("size") || side.token->is_word("reg");
        if (is_digits ? !other_can_be(is_number) : !is_known || (is_value(text) && other_can_be(is_name))) {
            fail(side, unknown_name("value", text, domain_of(other).names.names()));
        }
    }
    if (is_digits) return;
    if (other.op == Op::variable && is_value(text) && other_can_be(is_name))
        return make_literal(side, Value::named(text));
    number(side, Place::condition);
}

void Resolver::cube(Node& node) {
    for (std::size_t i = 0; i < node.operands.size(); i += 2) {
        Node& key = node.operands[i];
        Node& held = node.operands[i + 1];
        if (!member(key)) {
            if (!key.is_bare_name() || !key.token->is_word("shared")) unknown(*key.token, "state");
            if (held.op != Op::anything)
                fail(held, "'shared' takes only *, which frees the variables that are not listed");
            key.op = Op::anything;
        }
        if (key.op == Op::shared) {
            value_for(domain_of(key), held, Place::index);
        } else {
            number(held, Place::index);
        }
    }
    node.counts = true;
}

void Resolver::number(Node& node, Place place) {
    if (node.op == Op::name) return name(node, place);
    if (node.op == Op::listing) fail(node, "expected one value here");
    for (Node& operand : node.operands) {
        const bool coefficient = node.op == Op::power || (node.op == Op::product && &operand == &node.operands.front());
        const bool divisor = (node.op == Op::quotient || node.op == Op::remainder) && &operand == &node.operands.back();
        number(operand, place == Place::sum && (coefficient || divisor) ? Place::condition : place);
    }
    inherit(node);
}

void Resolver::name(Node& node, Place place) {
    const Token& token = *node.token;
    const bool of_counts = place == Place::condition || place == Place::sum;
    if (node.operands.empty()) {
        if (token.is_number() && (place != Place::sum || !model_.states.find(token.text))) {
            return make_literal(node, {natural_number(source_, token.offset, token.text)});
        }
        if (const auto known = variable(token.text)) {
            node.op = Op::variable;
            ++variables_[node.id = *known].uses;
            return;
        }
        if (const auto known = declared_.constants.find(std::string(token.text)); known != declared_.constants.end()) {
            return make_literal(node, {known->second});
        }
        if (!of_counts && is_value(token.text)) return make_literal(node, Value::named(token.text));
    }
    if (member(node)) {
        if (node.counts ? !of_counts : place == Place::index) {
            if (node.counts && model_.is_counter(StateId{node.id})) {
                fail(node, fmt::format("{} is a {}, which has no upper bound, so it cannot be an index, a value or a "
                                       "number of agents{}",
                                       spell(token.text), kind_of(node),
                                       in_rule_ ? "; test it in a guard"
                                                : "; compare it in a condition, as in '{a: *} & a = N'"));
            }
            fail(node, fmt::format(node.counts
                                       ? fmt::runtime("{} is a state, so it cannot be an index, a value or a variable")
                                       : fmt::runtime("{0} is a shared variable, which cannot stand here; in a rule, "
                                                      "test 'if {0} = v' and use v"),
                                   spell(token.text)));
        }
        if (node.reads && node.pattern) fail(node, "expected one shared variable; for several, use exists or forall");
        return;
    }
    if (!node.operands.empty()) unknown(token, "family");
    if (of_counts && token.is_word("size")) {
        node.op = Op::size;
        node.counts = true;
        return;
    }
    if (is_value(token.text)) return make_literal(node, Value::named(token.text));
    if (declared_.types.contains(token.text)) fail(node, fmt::format("{} is a type, not a value", spell(token.text)));
    if (is_blank(node)) fail(node, "_ stands only for a whole index of a state or a shared variable");
    if (vocabulary_.parameters.contains(token.text))
        fail(node, fmt::format(
                       "{0} is a parameter, and a declaration needs a number; write 'const {0} = 3', or give -D {0}=3",
                       spell(token.text)));
    if (!in_rule_) unknown(token, of_counts ? "state" : "constant");
    add_variable(node, true);
}

void Resolver::value_for(const Domain& domain, Node& node, Place place) {
    const Token& token = *node.token;
    if (!node.is_bare_name() || domain.is_numeric() || variable(token.text)) return number(node, place);
    if (domain.names.find(token.text)) return make_literal(node, Value::named(token.text));
    if (token.is_number() || ((is_value(token.text) || !in_rule_) && !vocabulary_.has_quantity(token.text))) {
        fail(node, unknown_name("value", token.text, domain.names.names()));
    }
    number(node, place);
}

void Resolver::range(Node& node) {
    if (node.op == Op::interval) return number(node, Place::index);
    if (node.op != Op::listing) {
        if (!node.is_bare_name()) fail(node, "expected a range such as 1..N or {a, b}, or a type");
        if (node.token->is_number() || declared_.constants.contains(std::string(node.token->text)))
            fail(node, fmt::format("expected a range such as 1..{0}, not the number {0}", spell(node.token->text)));
        const auto type = declared_.types.find(node.token->text);
        if (type == declared_.types.end()) unknown(*node.token, "type");
        node.op = Op::type;
        node.type = &type->second;
        return;
    }
    for (Node& entry : node.operands) {
        const std::string_view text = entry.token->text;
        if (entry.is_bare_name() && (text == "_" || Token{Token::Kind::word, text}.is_number()) &&
            !entry.token->is_number()) {
            fail(entry, fmt::format("{} cannot be the name of a value", text));
        }
        const bool is_taken = variable(text) || declared_.constants.contains(std::string(text));
        if (entry.is_bare_name() && !is_taken) listed_.intern(text);
        number(entry, Place::index);
    }
}

void Resolver::bind(Node& binding) {
    if (variable(binding.token->text)) {
        fail(binding, fmt::format("{} is already a variable here", spell(binding.token->text)));
    }
    add_variable(binding, false);
    variables_.back().range = &binding.operands.front();
    binding.op = Op::binding;
}

void Resolver::states(Node& node, bool moves) {
    if (!member(node, moves) || node.op != Op::state) unknown(*node.token, node.operands.empty() ? "state" : "family");
    if (model_.is_counter(StateId{node.id}))
        fail(node, fmt::format("{} is a {}, not a state", spell(node.token->text), kind_of(node)));
}

void Resolver::mover(Node& node) {
    states(node, true);
    if (node.pattern) fail(node, "an agent is in one state: give each index as a value, a variable or _");
}

void Resolver::shared(Node& node) {
    if (!member(node) || (node.op == Op::state && !model_.is_counter(StateId{node.id})))
        unknown(*node.token, "shared variable");
    if (node.op == Op::state ? model_.counter(StateId{node.id}).is_parameter
                             : declared_.constants.contains(std::string(node.token->text))) {
        fail(node, fmt::format("{0} is a parameter, which nothing writes; for a counter, declare 'shared {0}: 0..'",
                               spell(node.token->text)));
    }
}

const char* Resolver::kind_of(const Node& counter) const {
    return model_.counter(StateId{counter.id}).is_parameter ? "parameter" : "counter";
}

const Domain& Resolver::domain_of(const Node& shared) const { return model_.domain(VariableId{shared.id}); }

bool Resolver::member(Node& node, bool moves) {
    const auto found = [&](Op op, std::uint32_t id) {
        node.op = op;
        node.id = id;
        (op == Op::state ? node.counts : node.reads) = true;
        return true;
    };
    std::string_view text = node.token->text;
    if (!node.operands.empty() || !declared_.state_families.empty() || !declared_.variable_families.empty()) {
        for (const auto* families : {&declared_.state_families, &declared_.variable_families}) {
            const auto family = families->find(text);
            if (family == families->end()) continue;
            indices(node, family->second, moves);
            return found(families == &declared_.state_families ? Op::state : Op::shared, family->second.first);
        }
    }
    // In a flat file, `a[1]` is the name of a state, and may still be written without quotes.
    std::string whole;
    if (!node.operands.empty()) {
        std::vector<Value> values;
        for (const Node& index : node.operands) {
            if (!index.is_bare_name()) return false;
            values.push_back(Value::named(index.token->text));
        }
        text = whole = member_name(text, values);
    }
    if (const auto state = model_.find_state(text)) return found(Op::state, *state);
    if (const auto shared = model_.variable_names.find(text)) return found(Op::shared, *shared);
    return model_.has_register && node.is_bare_name() && node.token->is_word("reg") && found(Op::shared, 0);
}

void Resolver::indices(Node& node, const Family& family, bool moves) {
    node.family = &family;
    node.pattern = node.operands.empty();
    if (!node.pattern && node.operands.size() != family.indices.size()) {
        fail(node, fmt::format("{} has {} {}, not {}", node.token->text, family.indices.size(),
                               family.indices.size() == 1 ? "index" : "indices", node.operands.size()));
    }
    for (std::size_t i = 0; i < node.operands.size(); ++i) {
        Node& index = node.operands[i];
        const std::string_view text = index.token->text;
        if (is_blank(index) && moves) {
            add_variable(index, true);
        } else if (is_blank(index)) {
            index.op = Op::anything;
        } else if (index.is_range() ||
                   (index.is_bare_name() && declared_.types.contains(text) && !is_value(text) && !variable(text))) {
            range(index);
        } else {
            value_for(family.indices[i], index, Place::index);
        }
        if (index.op == Op::variable) variables_[index.id].places.push_back(&family.indices[i]);
        node.pattern = node.pattern || index.op == Op::anything || index.is_range();
    }
}

void Resolver::add_variable(Node& node, bool inferred) {
    if (visible_.size() == limits::nesting)
        fail(node, fmt::format("the limit is {} variables at once", limits::nesting));
    node.op = Op::variable;
    node.id = static_cast<std::uint32_t>(variables_.size());
    variables_.push_back({node.token, inferred});
    visible_.push_back(node.id);
}

std::optional<std::uint32_t> Resolver::variable(std::string_view name) const {
    for (const std::uint32_t id : visible_) {
        if (variables_[id].name->text == name && name != "_") return id;
    }
    return std::nullopt;
}

bool Resolver::is_value(std::string_view name) const { return declared_.values.find(name) || listed_.find(name); }

}  // namespace recount::language
