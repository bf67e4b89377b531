// Nodes, and the cells through which scripts reach fields.

// In the order of the C++ enumeration Access.
var INITIALIZE_ONLY = 0;
var INPUT_ONLY = 1;
var OUTPUT_ONLY = 2;
var INPUT_OUTPUT = 3;

// The running call: its script's state and node, the cells that it has changed, and those of other
// nodes' fields that it has read.
var call = null;

// Holds a field's value as an object, so that changes to its parts can be sent on as one event.
// `node` is null for the running script's own fields.
function Cell(node, field, value) {
    this.node = node;
    this.field = field;
    this.isChanged = false;
    this.value = setOwner(value, this);
}

define(Cell.prototype, {
    _partChanged: function () {
        if (!this.isChanged) {
            this.isChanged = true;
            call.changedCells.push(this);
        }
    },
    send: function () {
        if (this.isChanged) {
            this.isChanged = false;
            var send = this.node ? host.write : host.publish;
            send(this.node || call.node, this.field.index, this.field.type.unwrap(this.value));
        }
    },
    // Whoever still holds the value has a copy from now on.
    release: function () {
        setOwner(this.value, null);
    }
});

// Only the last few are kept: a loop may read the fields of thousands of nodes.
var MOST_READ_CELLS = 32;

function findCell(node, field) {
    for (var index = 0; index < call.readCells.length; ++index) {
        var cell = call.readCells[index];
        if (cell.field === field && cell.node === node) {
            return cell;
        }
    }
    return null;
}

function keepCell(cell) {
    if (call.readCells.unshift(cell) > MOST_READ_CELLS) {
        call.readCells.pop().send();
    }
    return cell.value;
}

function readField(node, field) {
    var cell = findCell(node, field);
    if (cell) {
        return cell.value;
    }
    var value = field.type.wrap(host.read(node, field.index));
    return field.hasParts ? keepCell(new Cell(node, field, value)) : value;
}

function writeField(node, field, given) {
    var value = field.type.convert(given);

    // An event such as addChildren changes other fields than its own.
    call.readCells = call.readCells.filter(function (cell) {
        var isOutdated = cell.field.type === types.MFNode && field.type === types.MFNode;
        if (isOutdated || (cell.node === node && cell.field === field)) {
            cell.send();
            cell.release();
            return false;
        }
        return true;
    });
    host.write(node, field.index, field.type.unwrap(value));

    // The host delivers these after the call, but the script may read them back before.
    if (field.type === types.MFString) {
        keepCell(new Cell(node, field, value));
    }
}

function SFNode(text) {
    return (text === undefined ? null : host.create(String(text))[0]) || noNode;
}

// What `new SFNode()` gives, since a constructor cannot give null.
var noNode = define({}, {
    toString: function () {
        return 'NULL';
    }
});

function isNode(value) {
    return host.describe(value) !== null;
}

define(SFNode.prototype, {
    getNodeName: function () {
        return host.describe(this);
    },
    getName: function () {
        return host.describe(this);
    },
    getNodeTypeName: function () {
        return this._typeName;
    },
    getTypeName: function () {
        return 'SFNode';
    },
    getFieldDefinitions: function () {
        return this._fields.filter(function (field) {
            return field.name !== '';
        }).map(function (field) {
            return {
                name: field.name,
                accessType: field.access,
                dataType: global.X3DConstants[field.typeName]
            };
        });
    },
    equals: function (other) {
        return this === other;
    },
    toString: function () {
        return this._typeName + ' { }';
    }
});

types.SFNode = {
    wrap: same,
    unwrap: same,
    convert: function (value) {
        var node = !isNode(value) && isArrayLike(value) ? value[0] : value;
        if (node && node !== noNode && !isNode(node)) {
            throw new TypeError(String(value) + ' is no SFNode');
        }
        return isNode(node) ? node : null;
    }
};
global.SFNode = SFNode;

var nodePrototypes = Object.create(null);

function parseField(line, index) {
    var words = line.split(' ');
    return {
        index: index,
        typeName: words[0],
        type: types[words[0]],
        access: Number(words[1]),
        name: words[2],
        aliases: words.slice(3),
        hasParts: words[0][0] === 'M' || words[0] === 'SFImage' || 'width' in types[words[0]]
    };
}

// The prototype of all nodes of one type, which `description` spells out (see value_bridge.cpp).
function prototypeOfNodes(description) {
    if (nodePrototypes[description]) {
        return nodePrototypes[description];
    }

    var lines = description.split('\n');
    var fields = lines.slice(1).map(parseField);
    var prototype = define(Object.create(SFNode.prototype), { _typeName: lines[0], _fields: fields });

    function defineName(name, field) {
        Object.defineProperty(prototype, name, {
            configurable: true,
            enumerable: name === field.name,
            get: function () {
                return readField(this, field);
            },
            set: function (value) {
                writeField(this, field, value);
            }
        });
    }

    // A field's own name wins over another's second one.
    fields.forEach(function (field) {
        secondNamesOf(field).forEach(function (name) {
            defineName(name, field);
        });
    });
    fields.forEach(function (field) {
        defineName(field.name, field);
    });
    return (nodePrototypes[description] = prototype);
}

// As in a ROUTE, "set_" and "_changed" may be added or left out.
function secondNamesOf(field) {
    if (field.access !== INPUT_OUTPUT) {
        return [field.name.replace(field.access === INPUT_ONLY ? /^set_/ : /_changed$/, '')];
    }
    return field.aliases.concat(field.name).reduce(function (names, name) {
        return names.concat(name, 'set_' + name, name + '_changed');
    }, []);
}
