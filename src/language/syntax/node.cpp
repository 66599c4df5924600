#include "language/syntax/node.hpp"

namespace recount::language {
namespace {

bool has_value(const Domain& domain, const ValueTest& test) {
    if (domain.is_numeric()) return test({});
    return std::ranges::any_of(domain.names.names(), [&](const std::string& name) { return test(Value::named(name)); });
}

}  // namespace

bool can_be(const Node& node, const ValueTest& test, const Model& model, const std::vector<Variable>& variables) {
    const auto fits = [&](const Node& other) { return can_be(other, test, model, variables); };
    switch (node.op) {
        case Op::literal:
            return test(node.value);
        case Op::shared:
            return has_value(model.domain(VariableId{node.id}), test);
        case Op::type:
            return has_value(*node.type, test);
        case Op::listing:
            return std::ranges::any_of(node.operands, fits);
        case Op::variable:
            if (const Node* range = variables[node.id].range) return fits(*range);
            return std::ranges::all_of(variables[node.id].places,
                                       [&](const Domain* place) { return has_value(*place, test); });
        default:
            return test({});
    }
}

}  // namespace recount::language
