function model = tank()
% A leaking tank whose inflow is cut off above some level.
    model.inputs = {'valve'};
    model.outputs = {'level'};
    model.parameters = struct('cutoff', 0.8);
    model.reset = @(period, parameters) struct('period', period, 'cutoff', parameters.cutoff, 'level', 0);
    model.step = @advance;
    model.snapshots = true;  % optional: the state is a plain value, so a copy of it is a snapshot
end

function [outputs, state] = advance(state, inputs)
% Gives the outputs of the present sample, and advances by one period.
    outputs.level = state.level;
    inflow = 0.3 * inputs.valve * (state.level < state.cutoff);
    state.level = state.level + state.period * (inflow - 0.1 * state.level);
end
