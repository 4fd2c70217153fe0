#include "regression/margins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "logic/exercise.hpp"
#include "monitor/comparisons.hpp"
#include "monitor/signed_margin.hpp"
#include "spec/print.hpp"
#include "spec/queries.hpp"
#include "support/text.hpp"

namespace atest {
namespace {

/// A margin creeps down for ever. Only a step to below this share of it counts as progress.
constexpr double notable_shrinkage = 0.99;

std::vector<FormulaId> exercises_of(FormulaBuilder& builder, Evidence& evidence) {
    std::vector<FormulaId> exercises;
    for (const Requirement& requirement : builder.spec().requirements) {
        exercises.push_back(exercise_of(requirement.formula, builder, evidence));
    }
    return exercises;
}

}  // namespace

Margins::Margins(FormulaBuilder& builder, Evidence& evidence)
    : spec_(&builder.spec()),
      exercises_(exercises_of(builder, evidence)),
      truth_(*spec_, exercises_),
      on_outputs_(spec_->formulas.size()),
      records_(exercises_.size()) {
    for (const Requirement& requirement : spec_->requirements) {
        evaluators_.emplace_back(*spec_, std::span(&requirement.formula, 1));
        for (const FormulaId comparison : comparisons_in(*spec_, requirement.formula)) {
            on_outputs_[index_of(comparison)] = mentions_output(*spec_, comparison);
        }
    }
}

void Margins::clear() {
    std::ranges::fill(records_, Record{});
}

double Margins::robustness_of(std::size_t requirement, const Trace& trace, bool breaks_ties) {
    evaluators_[requirement].evaluate(trace.length(), [&](FormulaId comparison, std::span<double> scores) {
        if (breaks_ties && on_outputs_[index_of(comparison)]) {
            return evaluate_signed_margin(*spec_, comparison, trace, scores);
        }
        evaluate_margin(*spec_, comparison, trace, scores);
        if (!on_outputs_[index_of(comparison)]) {
            constexpr double settled = std::numeric_limits<double>::infinity();
            const Relation relation = (*spec_)[comparison].relation;
            for (double& score : scores) {
                score = holds_by_margin(relation, score) ? settled : -settled;
            }
        }
    });
    return evaluators_[requirement].scores(spec_->requirements[requirement].formula)[0] + 0.0;
}

bool Margins::consider(TraceOffer& offer) {
    truth_.evaluate(offer.trace);
    bool has_shrunk = false;
    for (std::size_t index = 0; index < records_.size(); ++index) {
        Record& record = records_[index];
        const Verdict verdict = offer.verdicts[index];
        if (record.robustness <= 0 || verdict == Verdict::fail || !truth_.holds(exercises_[index])) {
            continue;
        }
        const double robustness =
            verdict == Verdict::pass ? robustness_of(index, offer.trace) : record.robustness;
        if (!record.holder || robustness < record.robustness) {
            has_shrunk = has_shrunk || !record.holder || robustness < notable_shrinkage * record.robustness;
            record = {offer.keep(), robustness};
        }
    }
    return has_shrunk;
}

std::string Margins::sentence(RequirementId requirement) {
    const Specification& spec = *spec_;
    const Record& record = (*this)[requirement];
    // At a robustness of 0, only truth tells which comparison has held.
    robustness_of(index_of(requirement), record.holder->trace, true);
    const auto point = evaluators_[index_of(requirement)].critical_point(spec[requirement].formula, 0);
    if (!point) {
        return "its robustness was " + rounded_text(record.robustness);
    }
    const std::string literal = text_of(spec, {point->comparison, point->positive});
    const std::string time = duration_text(spec, point->sample);
    const Relation relation = spec[point->comparison].relation;
    const auto is_boolean = [&](SignalId signal) { return spec[signal].type == ValueType::boolean; };
    if (relation == (point->positive ? Relation::equal : Relation::not_equal) ||
        std::ranges::all_of(signals_in(spec, point->comparison), is_boolean)) {
        return fmt::format("it rested on `{}` at {}, which holds or fails outright", literal, time);
    }
    const std::string spare = record.robustness == 0 ? "nothing" : rounded_text(record.robustness);
    return fmt::format("`{}` held with {} to spare, at {}", literal, spare, time);
}

}  // namespace atest
