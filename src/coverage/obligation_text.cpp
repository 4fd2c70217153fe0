#include <fmt/format.h>

#include <array>

#include "coverage/obligation.hpp"
#include "spec/print.hpp"

namespace atest {
namespace {

std::string arrival_sentence(const Specification& spec, const Obligation& obligation) {
    const Timed timed = timed_of(spec, obligation.part);
    const std::string event =
        fmt::format("`{}` {}", text_of(spec, timed.operand), timed.future ? "arrives" : "last held");
    const auto at = [&](std::string_view end, std::size_t samples) {
        const std::string time = duration_text(spec, samples);
        return timed.future ? fmt::format("{} at the {} permitted sample, after {}", event, end, time)
                            : fmt::format("{} at the {} permitted sample, {} before", event, end, time);
    };
    switch (obligation.kind) {
        case ObligationKind::first:
            return at(timed.future ? "first" : "nearest", timed.window.first);
        case ObligationKind::last:
            return at(timed.future ? "last" : "farthest", timed.window.last);
        case ObligationKind::inside:
            return fmt::format("{} inside its window, strictly between {} and {}{}", event,
                               duration_text(spec, timed.window.first),
                               duration_text(spec, timed.window.last), timed.future ? "" : " before");
        default:
            return event + (timed.future ? " later than the first permitted sample"
                                         : " earlier than the nearest permitted sample");
    }
}

std::string missed_sentence(const Specification& spec, Part part) {
    const Timed timed = timed_of(spec, part);
    const std::string operand = text_of(spec, timed.operand);
    if (timed.bridge) {
        return fmt::format("`{}` misses its window, or `{}` breaks in between", operand,
                           text_of(spec, *timed.bridge));
    }
    return fmt::format("`{}` misses its window", operand);
}

std::string held_sentence(const Specification& spec, Part part) {
    if (shape_of(spec, part) != Shape::throughout || is_shift(spec, part) || timed_of(spec, part).bridge) {
        return fmt::format("`{}` holds", text_of(spec, part));
    }
    const Timed timed = timed_of(spec, part);
    return fmt::format(
        "`{}` holds {}", text_of(spec, timed.operand),
        timed.future && !timed.window.bounded() ? "up to the horizon" : "throughout its window");
}

}  // namespace

std::string id_of(const Obligation& obligation) {
    constexpr std::array names{"triggered", "only-reason", "held",   "first", "inside",
                               "last",      "later",       "missed", "failed"};
    return fmt::format("{}.{}", names.at(static_cast<std::size_t>(obligation.kind)), obligation.number);
}

std::string sentence_of(const Specification& spec, const Obligation& obligation) {
    const Part part = obligation.part;
    switch (obligation.kind) {
        case ObligationKind::triggered:
            return fmt::format("`{}` triggers its implication",
                               text_of(spec, sides_of(spec, part).first.opposite()));
        case ObligationKind::only_reason:
            return fmt::format("`{}` is the only alternative that holds", text_of(spec, part));
        case ObligationKind::held:
            return held_sentence(spec, part);
        case ObligationKind::missed:
            return missed_sentence(spec, part);
        case ObligationKind::failed:
            return fmt::format("`{}` fails where it is required", text_of(spec, part));
        default:
            return arrival_sentence(spec, obligation);
    }
}

}  // namespace atest
