// The calls that the host makes. Each script has a state: its global object, its own fields, and a
// cell for each of them that it has used.

// Duktape's own objects would show addresses, and let code run outside a call, as a finalizer.
delete global.Duktape;
delete global.CBOR;

function createScript() {
    return { global: Object.create(global), fields: [], cells: [], handlers: [] };
}

function ownCell(script, field) {
    var cell = script.cells[field.index];
    if (!cell) {
        var value = field.type.wrap(host.read(call.node, field.index));
        cell = script.cells[field.index] = new Cell(null, field, value);
    }
    return cell;
}

function dropCell(script, field) {
    if (script.cells[field.index]) {
        script.cells[field.index].release();
        script.cells[field.index] = null;
    }
}

function bindVariable(script, name, field) {
    Object.defineProperty(script.global, name, {
        configurable: true,
        get: function () {
            return ownCell(script, field).value;
        },
        set: function (given) {
            var value = field.type.convert(given);
            var cell = script.cells[field.index] ||
                (script.cells[field.index] = new Cell(null, field, null));
            cell.release();
            cell.value = setOwner(value, cell);
            cell._partChanged();
        }
    });
}

// Makes a global variable of each of the node's own fields that has a value.
function bindFields(script, node, firstOwnField) {
    script.fields = node._fields;
    script.variables = node._fields.slice(firstOwnField).filter(function (field) {
        return field.access !== INPUT_ONLY;
    });
    script.variables.forEach(function (field) {
        if (field.access === INPUT_OUTPUT) {
            bindVariable(script, field.name + '_changed', field);
        }
    });
    script.variables.forEach(function (field) {
        bindVariable(script, field.name, field);
    });
}

function withLine(error) {
    var place = error instanceof Error && /[ (]script:(\d+)/.exec(error.stack);
    return place ? error + ' (line ' + place[1] + ' of its code)' : error;
}

// Runs some of a script's code, and then sends what that has assigned, each field once.
function run(script, node, action) {
    call = { node: node, changedCells: [], readCells: [] };
    try {
        action();
    } catch (error) {
        throw withLine(error);
    } finally {
        call.changedCells.forEach(function (cell) {
            cell.send();
        });
        call.readCells.forEach(function (cell) {
            cell.release();
        });

        // A node that scripts hold is never collected, so the fields are read anew each time. But
        // only the script's own value can have gaps.
        script.variables.forEach(function (field) {
            var cell = script.cells[field.index];
            if (field.type === types.SFNode ||
                (field.type === types.MFNode && cell && cell.value.indexOf(null) < 0)) {
                dropCell(script, field);
            }
        });
        call = null;
    }
}

function load(script, node, code) {
    run(script, node, function () {
        try {
            code.call(script.global);
        } finally {
            // A function with the name of an inputOutput field has taken the variable's place.
            script.variables.forEach(function (field) {
                var own = Object.getOwnPropertyDescriptor(script.global, field.name);
                if (!own || 'value' in own) {
                    script.handlers[field.index] = own && own.value;
                }
                if (!own || ('value' in own && own.configurable)) {
                    bindVariable(script, field.name, field);
                }
            });
        }
    });
}

function callHook(script, node, name, time) {
    run(script, node, function () {
        script.global[name](time);
    });
}

function ownFunction(script, name) {
    var own = Object.getOwnPropertyDescriptor(script.global, name);
    return own && own.value;
}

function receive(script, node, index, plain, time) {
    var field = script.fields[index];
    dropCell(script, field);

    var handler = field.access === INPUT_ONLY ? ownFunction(script, field.name) :
        field.access === INPUT_OUTPUT &&
        (ownFunction(script, 'set_' + field.name) || script.handlers[index]);
    if (typeof handler === 'function') {
        run(script, node, function () {
            handler.call(script.global, field.type.wrap(plain), time);
        });
    }
}

// Mends the two ways in which working scripts most often differ from ES5: old players let a string
// run over several lines, and newer code declares variables with let and const.
function asEs5(code) {
    var comment = /\/\/.*|\/\*[^*]*\*+(?:[^\/*][^*]*\*+)*\//;
    var string = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'/;
    var regularExpression = /[(,=:]\s*\/(?![\/*])(?:\\.|[^\/\\\r\n])+\//;
    var keyword = /\b(?:let|const)(?=\s+[\w$])/;
    var pattern = new RegExp([comment, string, regularExpression, keyword].map(function (part) {
        return part.source;
    }).join('|'), 'g');

    return code.replace(pattern, function (text) {
        if (text[0] === '"' || text[0] === "'") {
            return text.replace(/\\(?:\r\n|[\s\S])|\r\n?|\n/g, function (part) {
                return part[0] === '\\' ? part : '\\n\\\n';
            });
        }
        return text === 'let' || text === 'const' ? 'var' : text;
    });
}

return {
    asEs5: asEs5,
    bindFields: bindFields,
    callHook: callHook,
    createScript: createScript,
    load: load,
    prototypeOfNodes: prototypeOfNodes,
    receive: receive
};
