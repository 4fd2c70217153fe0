#include "search/adaptive/agenda.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "search/adaptive/formula_objective.hpp"
#include "search/adaptive/game_objective.hpp"
#include "search/adaptive/tuning.hpp"

namespace atest {
namespace {

void consider_all(std::span<const std::weak_ptr<Record>> records, Pursuit& pursuit) {
    for (const auto& candidate : records) {
        if (const auto record = candidate.lock()) {
            pursuit.consider(record);
        }
    }
}

Bandit kind_bandit() {
    std::vector<Bandit::Arm> arms(task_kind_count);
    arms[index_of(TaskKind::violation)] = tuning::agenda::violation;
    arms[index_of(TaskKind::obligation)] = tuning::agenda::obligation;
    arms[index_of(TaskKind::frontier)] = tuning::agenda::frontier;
    arms[index_of(TaskKind::regression)] = tuning::agenda::regression;
    arms[index_of(TaskKind::packing)] = tuning::agenda::packing;
    return Bandit(std::move(arms));
}

}  // namespace

Agenda::Agenda(Campaign& campaign, const Ablation& ablation, const Archive& archive, Scales& scales,
               Random& random)
    : campaign_(campaign),
      ablation_(ablation),
      archive_(archive),
      scales_(scales),
      random_(random),
      kinds_(kind_bandit()),
      discovery_rate_(tuning::agenda::first_discovery_rate) {
    Goals& goals = campaign.goals();
    const bool covering = campaign.options().aim == Aim::cover;
    const auto listed = [&](RequirementId requirement) {
        return std::ranges::any_of(goals.criteria(), [&](Criterion criterion) {
            return criterion != Criterion::obligation && goals.total_known(requirement, criterion) &&
                   !goals.is_incidental(requirement, criterion);
        });
    };
    for (std::size_t index = 0; index < campaign.spec().requirements.size(); ++index) {
        const auto requirement = id_at<RequirementId>(index);
        tasks_.push_back({.kind = TaskKind::violation, .requirement = requirement});
        if (covering && listed(requirement)) {
            tasks_.push_back({.kind = TaskKind::frontier,
                              .requirement = requirement,
                              .frontier = std::make_unique<Frontier>(goals, campaign.tally(), requirement)});
        }
    }
    for (std::size_t index = 0; covering && index < goals.size(); ++index) {
        if (const auto goal = id_at<GoalId>(index);
            goals[goal].criterion == Criterion::obligation && !goals.is_incidental(goal)) {
            tasks_.push_back(
                {.kind = TaskKind::obligation, .requirement = goals[goal].requirement, .goal = goal});
        }
    }
    // Who names an automaton's criterion alone wants the whole budget spent on it.
    if (covering && std::ranges::count(goals.criteria(), Criterion::obligation) > 0) {
        list_regression_tasks();
    }
    std::erase_if(tasks_, [&](const Task& task) { return ablation.omits(task.kind); });
}

void Agenda::list_regression_tasks() {
    const RegressionGoals& goals = campaign_.regression_goals();
    for (std::size_t goal = 0; goal < goals.size(); ++goal) {
        for (const bool telling : {false, true}) {
            // No formula leads to several values; packing finds them.
            if (goals[goal].kind != RegressionKind::varied && (!telling || goals[goal].telling)) {
                tasks_.push_back({.kind = TaskKind::regression,
                                  .requirement = goals[goal].requirement,
                                  .regression_goal = goal,
                                  .telling = telling});
            }
        }
    }
    tasks_.push_back({.kind = TaskKind::packing});
}

void Agenda::note(const std::shared_ptr<Record>& record, const Observation& observation) {
    for (Task& task : tasks_) {
        if (task.frontier) {
            task.frontier->note(record, observation.moves[index_of(task.requirement)], archive_, random_);
            task.dormant = false;
        }
    }
}

bool Agenda::is_open(const Task& task) const {
    switch (task.kind) {
        case TaskKind::violation:
            return !campaign_.record(task.requirement).first_violation;
        case TaskKind::obligation:
            return campaign_.tally().status(task.goal) == GoalStatus::not_reached;
        case TaskKind::regression:
            return is_open_regression(task);
        case TaskKind::packing:
            return !campaign_.shortlist().members().empty() && !campaign_.all_violated();
        case TaskKind::frontier:
            break;
    }
    return !task.dormant;
}

bool Agenda::is_open_regression(const Task& task) const {
    const RegressionGoal& goal = campaign_.regression_goals()[task.regression_goal];
    const auto best = [&](bool telling) {
        return campaign_.shortlist().best_distance(approach_of(task.regression_goal, telling));
    };
    // A violated requirement needs a fix before it needs guarding.
    if (task.dormant || goal.is_settled_at(best(task.telling)) ||
        campaign_.record(task.requirement).first_violation) {
        return false;
    }
    return !task.telling || goal.is_settled_at(best(false));
}

double Agenda::importance_of(const Task& task) const {
    if (task.kind != TaskKind::regression) {
        return 1;
    }
    if (task.telling) {
        return tuning::agenda::telling_weight;
    }
    return campaign_.regression_goals()[task.regression_goal].is_near_miss()
               ? tuning::agenda::near_miss_weight
               : 1;
}

std::optional<std::size_t> Agenda::choose_task() {
    std::array<double, task_kind_count> kinds{};
    std::vector<double> weights;
    for (const Task& task : tasks_) {
        weights.push_back(is_open(task) ? importance_of(task) / (1 + task.staleness) : 0);
        if (const std::size_t kind = index_of(task.kind); weights.back() > 0) {
            kinds[kind] = kinds_.weight(kind);
        }
    }
    for (const TaskKind kind : {TaskKind::regression, TaskKind::packing}) {
        kinds[index_of(kind)] *= std::pow(1 - discovery_rate_, tuning::agenda::giving_way_power);
    }
    const auto drawn = try_draw_weighted(kinds, random_);
    if (!drawn) {
        return std::nullopt;
    }
    const auto kind = id_at<TaskKind>(*drawn);
    for (std::size_t index = 0; index < tasks_.size(); ++index) {
        weights[index] *= tasks_[index].kind == kind ? 1 : 0;
    }
    return draw_weighted(weights, random_);
}

std::optional<Agenda::Choice> Agenda::choose() {
    while (const std::optional<std::size_t> index = choose_task()) {
        Task& task = tasks_[*index];
        task.last_chosen = ++choices_;
        if (task.kind == TaskKind::packing) {
            return Choice{task.kind, *index};
        }
        if (auto pursuit = task.frontier                       ? pursue_frontier(task)
                           : task.kind == TaskKind::regression ? pursue_regression(task)
                                                               : pursue_formula(task)) {
            pursuit->catch_up(archive_);
            limit_memory();
            return Choice{task.kind, *index, std::move(pursuit)};
        }
        task.dormant = true;
    }
    return std::nullopt;
}

void Agenda::reward(const Choice& choice, double progress, double yield, double worth) {
    discovery_rate_ += (yield - discovery_rate_) / tuning::agenda::discovery_memory;
    Task& task = tasks_[choice.task];
    ++task.trials;
    task.staleness =
        (task.staleness + 1) * (1 - std::max(yield, progress / tuning::agenda::progress_divisor));

    if (choice.kind == TaskKind::regression || choice.kind == TaskKind::packing) {
        yield = std::min(worth / tuning::agenda::worth_of_a_yield, tuning::agenda::largest_worth_yield);
    } else if (choice.kind == TaskKind::frontier) {
        yield /= tuning::agenda::frontier_yield_divisor;
    }
    kinds_.reward(index_of(choice.kind), yield);
}

Prefix Agenda::draw_near_miss() {
    std::vector<std::shared_ptr<Pursuit>> pursuits;
    for (const Task& task : tasks_) {
        if (task.kind == TaskKind::violation && is_open(task)) {
            pursuits.insert(pursuits.end(), task.pursuits.begin(), task.pursuits.end());
        }
    }
    std::erase_if(pursuits, [](const auto& pursuit) { return !pursuit || pursuit->flat(); });
    const Pursuit::Elite* elite = pursuits.empty() ? nullptr : random_.pick(pursuits)->pick_elite(random_);
    return elite == nullptr ? Prefix{} : Prefix{elite->record, elite->assessment.focus + 1};
}

std::shared_ptr<Pursuit> Agenda::pursue_regression(Task& task) {
    RegressionGoals& goals = campaign_.regression_goals();
    const double best = campaign_.shortlist().best_distance(approach_of(task.regression_goal, task.telling));
    if (!goals[task.regression_goal].is_met_at(best) &&
        goals.why_infeasible(task.regression_goal, task.telling)) {
        return nullptr;
    }
    if (const FormulaId aim = goals.aim(task.regression_goal, task.telling, best); aim != task.aim) {
        retire(task, true);
        task.aim = aim;
    }
    return pursue_formula(task);
}

/// The closest tests to a goal, and some members: these reach many states, one of which may be near it.
std::vector<std::weak_ptr<Record>> Agenda::shortlisted_records(const Task& task) {
    const Shortlist& shortlist = campaign_.shortlist();
    std::vector<Shortlist::EntryPointer> entries{shortlist.closest(approach_of(task.regression_goal, false)),
                                                 shortlist.closest(approach_of(task.regression_goal, true))};
    for (std::size_t k = 0; k < std::min(shortlist.members().size(), tuning::agenda::records_sampled); ++k) {
        entries.push_back(random_.pick(shortlist.members()));
    }
    std::erase(entries, nullptr);
    std::vector<std::weak_ptr<Record>> records;
    for (const Shortlist::EntryPointer& entry : entries) {
        const auto record =
            std::ranges::find(archive_.records(), entry->kept->simulation, &Record::simulation);
        if (record != archive_.records().end()) {
            records.push_back(*record);
        }
    }
    return records;
}

std::shared_ptr<Pursuit> Agenda::pursue_formula(Task& task) {
    retire(task, false);
    const std::size_t rivals = std::min<std::size_t>(tuning::agenda::most_rivals,
                                                     1 + task.trials / tuning::agenda::trials_per_rival);
    if (task.pursuits.size() < rivals) {
        return task.pursuits.emplace_back(begin_formula_pursuit(task));
    }
    std::vector<double> weights;
    for (const auto& pursuit : task.pursuits) {
        weights.push_back(1 / (1 + pursuit->staleness()));
    }
    return task.pursuits[draw_weighted(weights, random_)];
}

std::shared_ptr<Pursuit> Agenda::begin_formula_pursuit(Task& task) {
    const Specification& spec = campaign_.spec();
    FormulaTarget target{spec[task.requirement].formula, false};
    if (task.kind != TaskKind::violation) {
        target = {task.kind == TaskKind::regression ? task.aim : campaign_.goals()[task.goal].formula, true};
    }
    target.narrow = task.pursuits_begun > 0 && random_.chance(tuning::agenda::narrow_chance);
    const bool isolated = task.pursuits_begun++ > tuning::agenda::pursuits_before_isolation &&
                          random_.chance(tuning::agenda::isolation_chance);
    const double patience = tuning::agenda::least_patience + tuning::agenda::most_patience_per_trial *
                                                                 static_cast<double>(task.trials) *
                                                                 random_.unit();
    const std::size_t length = campaign_.inputs().length();
    auto pattern = std::make_unique<InputPattern>(spec, target.formula, target.wanted, length, scales_,
                                                  campaign_.goals().solver());
    if (pattern->empty() || ablation_.omits_construction()) {
        pattern.reset();
    }
    auto pursuit = std::make_shared<Pursuit>(make_formula_objective(spec, target, length, scales_, random_),
                                             patience, std::move(pattern));

    std::vector<std::weak_ptr<Record>> known = task.best_known;
    for (const auto& rival : task.pursuits) {
        std::ranges::transform(rival->elites(), std::back_inserter(known), &Pursuit::Elite::record);
    }
    std::generate_n(std::back_inserter(known), tuning::agenda::records_sampled,
                    [&] { return random_.pick(archive_.records()); });
    consider_all(known, *pursuit);
    if (task.kind == TaskKind::regression) {
        consider_all(shortlisted_records(task), *pursuit);
    }
    if (isolated) {
        pursuit->isolate();
    }
    return pursuit;
}

std::shared_ptr<Pursuit> Agenda::pursue_frontier(Task& task) {
    if (!task.pursuits.empty() && !task.pursuits.front()->exhausted() &&
        task.frontier->is_open(*task.target)) {
        return task.pursuits.front();
    }
    task.pursuits.clear();
    task.target = task.frontier->choose(random_);
    if (!task.target) {
        return nullptr;
    }
    const double patience = std::min(tuning::agenda::most_frontier_patience,
                                     static_cast<double>(task.frontier->attempts(task.target->transition)));
    auto pursuit =
        std::make_shared<Pursuit>(make_game_objective(campaign_.goals(), *task.frontier, *task.target,
                                                      campaign_.inputs().length(), scales_),
                                  patience);
    std::vector<std::weak_ptr<Record>> known;
    const LocationId source = task.frontier->automaton()[task.target->transition].from;
    std::ranges::transform(task.frontier->prefixes_to(source), std::back_inserter(known), &Prefix::record);
    consider_all(known, *pursuit);
    return task.pursuits.emplace_back(std::move(pursuit));
}

/// Ends the task's exhausted pursuits, or all, and remembers the best record of each.
void Agenda::retire(Task& task, bool all) {
    std::erase_if(task.pursuits, [&](const std::shared_ptr<Pursuit>& pursuit) {
        if (!all && !pursuit->exhausted()) {
            return false;
        }
        if (const auto record =
                pursuit->elites().empty() ? nullptr : pursuit->elites().front().record.lock()) {
            archive_.retain(*record);
            std::erase_if(task.best_known,
                          [&](const auto& known) { return known.expired() || known.lock() == record; });
            task.best_known.push_back(record);
        }
        return true;
    });
    while (task.best_known.size() > tuning::agenda::records_remembered) {
        task.best_known.erase(task.best_known.begin());
    }
}

/// An objective holds buffers as long as a trace, so only the tasks chosen lately keep their pursuits.
void Agenda::limit_memory() {
    const std::size_t kept = std::max<std::size_t>(
        tuning::agenda::fewest_tasks_kept, tuning::agenda::samples_in_pursuit / campaign_.inputs().length());
    for (Task& task : tasks_) {
        if (!task.pursuits.empty() && (!is_open(task) || choices_ - task.last_chosen > kept)) {
            retire(task, true);
        }
    }
}

}  // namespace atest
