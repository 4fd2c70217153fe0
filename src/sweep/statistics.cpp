#include "sweep/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace atest::sweep {
namespace {

struct Member {
    const Run* run;
    const Outcome* outcome;
};

double quantile(const std::vector<double>& sorted, double share) {
    const double place = share * static_cast<double>(sorted.size() - 1);
    return std::lerp(sorted[static_cast<std::size_t>(place)],
                     sorted[static_cast<std::size_t>(std::ceil(place))], place - std::floor(place));
}

Group group_of(const Setting& setting, const std::vector<Member>& members) {
    const auto spread = [&](const auto& measure) {
        std::vector<double> values(members.size());
        std::transform(members.begin(), members.end(), values.begin(), measure);
        return spread_of(std::move(values));
    };
    Group group{.setting = setting, .runs = members.size()};
    group.to_violation =
        spread([&](Member one) { return one.outcome->first_violation.value_or(setting.budget); });
    group.simulations = spread([](Member one) { return one.run->simulations; });
    group.steps = spread([](Member one) { return one.run->steps; });
    group.seconds = spread([](Member one) { return one.run->seconds; });

    std::map<Criterion, std::vector<double>> covered;
    for (const Member& member : members) {
        group.violations += member.outcome->first_violation ? 1 : 0;
        for (const auto& [criterion, count] : member.outcome->coverage) {
            covered[criterion].push_back(static_cast<double>(count.covered));
            group.coverage[criterion].total = count.total;
        }
    }
    for (auto& [criterion, values] : covered) {
        group.coverage[criterion].covered = spread_of(std::move(values));
    }
    return group;
}

}  // namespace

Spread spread_of(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return {.median = quantile(values, 0.5),
            .min = values.front(),
            .q1 = quantile(values, 0.25),
            .q3 = quantile(values, 0.75),
            .max = values.back(),
            .mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size())};
}

std::vector<Group> groups_of(const Sweep& sweep) {
    std::map<std::string, std::map<Setting, std::vector<Member>>> by_requirement;
    for (const Run& run : sweep.runs) {
        for (const Outcome& outcome : run.requirements) {
            Setting setting = run.setting;
            setting.requirement = outcome.name;
            by_requirement[outcome.name][setting].push_back({&run, &outcome});
        }
    }
    std::vector<Group> groups;
    for (const std::string& requirement : sweep.experiment.requirements) {
        for (const auto& [setting, members] : by_requirement[requirement]) {
            groups.push_back(group_of(setting, members));
        }
    }
    return groups;
}

std::vector<Score> scores_of(const std::vector<Group>& groups) {
    std::map<Setting, std::vector<const Group*>> by_setting;
    for (const Group& group : groups) {
        Setting setting = group.setting;
        setting.requirement.clear();
        by_setting[setting].push_back(&group);
    }
    std::vector<Score> scores;
    for (const auto& [setting, members] : by_setting) {
        Score& score = scores.emplace_back(Score{setting, members.size()});
        double log_sum = 0;
        for (const Group* group : members) {
            score.always_violated += group->violations == group->runs ? 1 : 0;
            log_sum += std::log(group->to_violation.mean);
        }
        score.geometric_mean = std::exp(log_sum / static_cast<double>(members.size()));
    }
    return scores;
}

}  // namespace atest::sweep
