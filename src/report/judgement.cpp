#include "report/judgement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "coverage/violation.hpp"
#include "monitor/truth_evaluator.hpp"
#include "report/escape.hpp"
#include "report/json_writer.hpp"
#include "report/phrases.hpp"
#include "spec/print.hpp"
#include "spec/time.hpp"

namespace atest {
namespace {

std::optional<Diagnostic> first_undefined(const Specification& spec, FormulaId formula,
                                          const TruthEvaluator& truth) {
    for (const FormulaId comparison : comparisons_in(spec, formula)) {
        if (const auto sample = truth.first_undefined(comparison)) {
            return Diagnostic{
                Severity::warning, spec[comparison].span,
                fmt::format("this has no value {} into the trace, so neither it nor its negation holds there",
                            duration_text(spec, *sample)),
                "look for 0 / 0, or the root or logarithm of a negative number"};
        }
    }
    return std::nullopt;
}

/// A full explanation keeps a score for each subformula at each sample. A trace too long for that gets the
/// time of the first failure alone.
std::vector<std::string> violation_sentences(const Specification& spec, FormulaId formula, const Trace& trace,
                                             const TruthEvaluator& truth) {
    constexpr std::size_t most_scores = 10'000'000;
    if (trace.length() * subformulas(spec, {&formula, 1}).size() <= most_scores) {
        std::vector<std::string> sentences;
        for (const Violation& violation : explain_violations(spec, formula, trace)) {
            sentences.push_back(violation.sentence);
        }
        return sentences;
    }
    const Formula& root = spec[formula];
    const auto sample = root.kind == FormulaKind::always
                            ? truth.first_surely_false(root.left, root.window.first)
                            : std::nullopt;
    if (!sample) {
        return {};
    }
    return {fmt::format("`{}` first fails at {}", to_text(spec, root.left), duration_text(spec, *sample))};
}

}  // namespace

Judgement judge(const Specification& spec, const Requirement& requirement, const Trace& trace,
                bool keep_signal) {
    const FormulaId formula = requirement.formula;
    TruthEvaluator truth(spec, {&formula, 1});
    truth.evaluate(trace);
    Judgement result{.name = requirement.name,
                     .verdict = truth.verdict(formula),
                     .undefined = first_undefined(spec, formula, truth)};
    if (result.verdict == Verdict::fail) {
        result.violations = violation_sentences(spec, formula, trace, truth);
    }
    result.output_robustness = robustness_signal(spec, formula, trace, Semantics::output_robustness).front();
    result.input_vacuity = robustness_signal(spec, formula, trace, Semantics::input_vacuity).front();
    std::vector<double> signal = robustness_signal(spec, formula, trace);
    result.robustness = signal.front();
    if (keep_signal) {
        result.robustness_signal = std::move(signal);
    }
    return result;
}

std::string judgements_text(std::span<const Judgement> judgements, const Recording& recording,
                            double period) {
    constexpr std::string_view row = "{:<{}}  {:<12}  {:>12.6}  {:>17.6}  {:>13.6}\n";
    constexpr std::size_t widest = 40;
    std::size_t width = std::string_view("requirement").size();
    for (const Judgement& judgement : judgements) {
        width = std::max(width, std::min(judgement.name.size(), widest));
    }
    std::string text = fmt::format("{} at a period of {} s", counted(recording.trace.length(), "sample"),
                                   seconds_text(period));
    if (recording.start != 0) {
        text += fmt::format("; times count from the first, at {} s", seconds_text(recording.start));
    }
    text += fmt::format("\n\n{:<{}}  verdict         robustness  output robustness  input vacuity\n",
                        "requirement", width);
    std::string notes;
    for (const Judgement& judgement : judgements) {
        const std::string name = printable(judgement.name);
        text += fmt::format(row, name, width, name_of(judgement.verdict), judgement.robustness,
                            judgement.output_robustness, judgement.input_vacuity);
        for (const std::string& sentence : judgement.violations) {
            notes += fmt::format("{}: {}\n", name, printable(sentence));
        }
        if (judgement.verdict == Verdict::inconclusive) {
            notes += fmt::format("{}: the trace ends with an obligation still open\n", name);
        }
    }
    return notes.empty() ? text : fmt::format("{}\n{}", text, notes);
}

std::string judgements_json(std::span<const Judgement> judgements, const Recording& recording,
                            double period) {
    JsonWriter json;
    json.begin_object();
    json.key("format").count(1);
    json.key("samples").count(recording.trace.length());
    json.key("period").number(period);
    json.key("start").number(recording.start);
    json.key("requirements").begin_array();
    for (const Judgement& judgement : judgements) {
        json.begin_object();
        json.key("name").text(judgement.name);
        json.key("verdict").text(name_of(judgement.verdict));
        json.key("robustness").number(judgement.robustness);
        json.key("output_robustness").number(judgement.output_robustness);
        json.key("input_vacuity").number(judgement.input_vacuity);
        json.key("violations").begin_array();
        for (const std::string& sentence : judgement.violations) {
            json.text(sentence);
        }
        json.end();
        if (!judgement.robustness_signal.empty()) {
            json.key("robustness_signal").begin_array(JsonWriter::Layout::line);
            for (const double value : judgement.robustness_signal) {
                json.number(value);
            }
            json.end();
        }
        json.end();
    }
    json.end();
    json.end();
    return json.finish();
}

std::string robustness_csv(std::span<const Judgement> judgements, const Recording& recording, double period) {
    std::string text = "time";
    for (const Judgement& judgement : judgements) {
        text.append(",").append(csv_cell(judgement.name));
    }
    for (std::size_t sample = 0; sample < recording.trace.length(); ++sample) {
        text.append("\n").append(seconds_text(recording.start + static_cast<double>(sample) * period));
        for (const Judgement& judgement : judgements) {
            fmt::format_to(std::back_inserter(text), ",{}", judgement.robustness_signal[sample]);
        }
    }
    text += '\n';
    return text;
}

}  // namespace atest
