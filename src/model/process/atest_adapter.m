function atest_adapter()
% Serves a model written as an Octave or MATLAB function over atest's process protocol.
    requests = fopen(getenv('ATEST_REQUESTS'), 'r');
    replies = fopen(getenv('ATEST_REPLIES'), 'w');
    try
        model = load_model(getenv('ATEST_SCRIPT'));
        send(replies, announcement(model));
        serve(model, requests, replies);
    catch failure
        print_stack(failure.stack);
        send(replies, ['error ' regexprep(failure.message, '\s+', ' ')]);
    end
end

function model = load_model(script)
    [folder, name] = fileparts(script);
    addpath(folder);
    if ~isvarname(name)
        % A function is called by the name of its file, so this one needs another.
        [folder, name] = deal(tempname(), 'atest_model');
        mkdir(folder);
        copy = fopen(fullfile(folder, [name '.m']), 'w');
        fwrite(copy, fileread(script));
        fclose(copy);
        addpath(folder);
        warning('off', 'Octave:function-name-clash');
    end
    % A file of the same name in the working folder would win over the path.
    working_folder = cd(folder);
    model = feval(name);
    cd(working_folder);

    if ~isstruct(model) || ~isfield(model, 'outputs') || ~any(isfield(model, {'step', 'simulate'}))
        error('the function must return a struct with the fields outputs and either step or simulate');
    end
    defaults = struct('inputs', {{}}, 'ranges', struct(), 'parameters', struct(), 'snapshots', false, ...
                      'reset', @(period, parameters) struct());
    for field = fieldnames(defaults)'
        if ~isfield(model, field{1})
            model.(field{1}) = defaults.(field{1});
        end
    end
    model.inputs = reshape(cellstr(model.inputs), [], 1);
    model.outputs = reshape(cellstr(model.outputs), [], 1);
end

function line = announcement(model)
    modes = {'signal', 'step'};
    truths = {'false', 'true'};
    line = sprintf(['{"protocol": 1, "mode": "%s", "snapshots": %s, ' ...
                    '"inputs": [%s], "outputs": [%s], "parameters": [%s]}'], ...
                   modes{1 + isfield(model, 'step')}, truths{1 + logical(model.snapshots)}, ...
                   signal_list(model.inputs, model.ranges, ', "range": [%.17g, %.17g]'), ...
                   signal_list(model.outputs, struct(), ''), ...
                   signal_list(fieldnames(model.parameters), model.parameters, ', "default": %.17g'));
end

function text = signal_list(names, details, detail_format)
    entries = cell(1, numel(names));
    for k = 1:numel(names)
        detail = '';
        if isfield(details, names{k})
            detail = sprintf(detail_format, details.(names{k}));
        end
        entries{k} = ['{"name": "' strrep(strrep(names{k}, '\', '\\'), '"', '\"') '"' detail '}'];
    end
    text = strjoin(entries, ', ');
end

function serve(model, requests, replies)
    snapshots = containers.Map('KeyType', 'double', 'ValueType', 'any');
    parameter_names = fieldnames(model.parameters);
    % Words are read one by one: fgetl looks beyond the end of a line, and would wait there.
    verb = fscanf(requests, '%s', 1);
    while ~isempty(verb)
        reply = 'ok';
        switch verb
            case 'step'
                inputs = read_struct(requests, model.inputs);
                [outputs, state] = model.step(state, inputs);
                reply = output_lines(model, outputs, 1);
            case 'simulate'
                count = read_numbers(requests, 1);
                values = reshape(read_numbers(requests, count * numel(model.inputs)), numel(model.inputs), count);
                inputs = struct();
                for k = 1:numel(model.inputs)
                    inputs.(model.inputs{k}) = values(k, :)';
                end
                reply = output_lines(model, model.simulate((0:count - 1)' * period, parameters, inputs), count);
            case 'reset'
                period = read_numbers(requests, 1);
                parameters = read_struct(requests, parameter_names);
                state = model.reset(period, parameters);
            case 'save'
                snapshots(read_numbers(requests, 1)) = state;
            case 'restore'
                state = snapshots(read_numbers(requests, 1));
            case 'drop'
                remove(snapshots, read_numbers(requests, 1));
        end
        send(replies, reply);
        verb = fscanf(requests, '%s', 1);
    end
end

function numbers = read_numbers(requests, count)
    numbers = zeros(0, 1);
    if count > 0
        numbers = fscanf(requests, '%f', count);
    end
end

function values = read_struct(requests, names)
    numbers = read_numbers(requests, numel(names));
    values = struct();
    for k = 1:numel(names)
        values.(names{k}) = numbers(k);
    end
end

function text = output_lines(model, outputs, count)
    values = zeros(numel(model.outputs), count);
    for k = 1:numel(model.outputs)
        name = model.outputs{k};
        if ~isfield(outputs, name)
            error('the model returned no value for the output ''%s''', name);
        end
        samples = outputs.(name);
        if numel(samples) ~= count || ~isreal(samples) || ischar(samples)
            error('the output ''%s'' must be %d real number(s)', name, count);
        end
        values(k, :) = samples;
    end
    text = sprintf(['ok' repmat(' %.17g', 1, numel(model.outputs)) '\n'], values);
end

function print_stack(frames)
    for k = 1:numel(frames)
        if isempty(strfind(frames(k).file, 'atest_adapter'))
            fprintf(2, 'in %s at %s:%d\n', frames(k).name, frames(k).file, frames(k).line);
        end
    end
end

function send(replies, text)
% MATLAB flushes by itself, and has no fflush.
    persistent in_octave
    if isempty(in_octave)
        in_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
    end
    fprintf(replies, '%s\n', text);
    if in_octave
        fflush(replies);
    end
end
