// Writes a model, a query and their sets into the tables of a certificate. The checker cannot know what the user
// wrote, so this is trusted.
#pragma once

#include <unordered_map>

#include "certificate/certificate.hpp"
#include "model/query.hpp"

namespace recount::verify {

class QuestionTables {
public:
    /// Fills in the model. The certificate must outlive this.
    QuestionTables(const Model& model, certificate::Certificate& certificate);

    /// Null stands for everything. The set must outlive this.
    certificate::Id add(const SetPtr& set) { return set ? add(*set) : 0; }
    certificate::Id add(const Cube& cube);
    certificate::Query add(const Query& query);

private:
    certificate::Id add(certificate::Set set);
    certificate::Id add(const SetExpr& set);
    certificate::Id add(const Sum& sum);
    certificate::Id add(const Linear& linear);
    certificate::Id add(const ValueIn& test);
    certificate::Id add(const Not& form);
    certificate::Id add(const Junction& form);
    certificate::Id add(const Closure& form);
    certificate::Id add(const Named& form);
    certificate::Id add(const Property& property);

    std::vector<certificate::Set>& sets_;
    std::unordered_map<const SetExpr*, certificate::Id> ids_;
};

}  // namespace recount::verify
