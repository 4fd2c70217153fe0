#include "game/target.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "support/error.hpp"

namespace atest {

namespace {

/// Takes a prefix and the number after it from the front of the text.
std::optional<std::size_t> take_number(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) {
        return std::nullopt;
    }
    std::size_t number = 0;
    const auto [end, error] = std::from_chars(text.data() + prefix.size(), text.data() + text.size(), number);
    if (error != std::errc()) {
        return std::nullopt;
    }
    text.remove_prefix(end - text.data());
    return number;
}

}  // namespace

Game game_for_violation(const Automaton& automaton) {
    Game game;
    for (std::size_t index = 0; index < automaton.location_count(); ++index) {
        if (automaton.kind(id_at<LocationId>(index)) == LocationKind::violated) {
            game.locations.push_back(id_at<LocationId>(index));
        }
    }
    return game;
}

Game game_for_target(const Automaton& automaton, std::string_view target) {
    if (target == "violated") {
        return game_for_violation(automaton);
    }
    std::string_view rest = target;
    const auto from = take_number(rest, "s");
    const auto to = take_number(rest, "-s");
    const auto case_number = take_number(rest, ".");
    if (!from || (case_number && !to) || !rest.empty()) {
        throw InputError(
            fmt::format("expected 'violated' or an id such as s3, s3-s4 or s3-s4.1, got '{}'", target));
    }
    if (*from >= automaton.location_count()) {
        throw InputError(
            fmt::format("there is no location s{}; the last is s{}", *from, automaton.location_count() - 1));
    }
    if (!to) {
        return {.locations = {id_at<LocationId>(*from)}};
    }
    const auto outgoing = automaton.outgoing(id_at<LocationId>(*from));
    const auto transition =
        std::ranges::find(outgoing, *to, [&](TransitionId id) { return index_of(automaton[id].to); });
    if (transition == outgoing.end()) {
        throw InputError(fmt::format("there is no transition from s{} to s{}", *from, *to));
    }
    const std::size_t cases = automaton[automaton[*transition].guard].cases.size();
    if (case_number && (*case_number < 1 || *case_number > cases)) {
        throw InputError(fmt::format("the cases of s{}-s{} are numbered from 1 to {}", *from, *to, cases));
    }
    return {.transitions = {{*transition, case_number ? std::optional(*case_number - 1) : std::nullopt}}};
}

}  // namespace atest
