// What all field objects share (ISO/IEC 19777-1; VRML97 annex C).
//
// The files of this folder are joined into one function of (global, host), in the order that
// nodes/CMakeLists.txt gives. `host` is the C++ class SceneAccess.

// For each field type's name:
//   wrap(plain)     makes a script's value of the plain form that the host has
//   unwrap(value)   does the reverse
//   convert(any)    makes a new value of this type of whatever a script has assigned
//   width           the plain numbers in one value, if that is an array of them
var types = Object.create(null);

// A value may have an `_owner`: the field or the array that it is part of. Changing a component, as
// in `position.x = 1`, changes the owner too.
function changed(value) {
    if (value._owner) {
        value._owner._partChanged();
    }
}

function setOwner(value, owner) {
    if (value !== null && typeof value === 'object' && '_owner' in value) {
        value._owner = owner;
    }
    return value;
}

// Adds members that for-in does not list.
function define(object, members) {
    Object.keys(members).forEach(function (name) {
        var descriptor = Object.getOwnPropertyDescriptor(members, name);
        descriptor.enumerable = false;
        Object.defineProperty(object, name, descriptor);
    });
    return object;
}

function same(value) {
    return value;
}

function isArrayLike(value) {
    return value !== null && typeof value === 'object' && typeof value.length === 'number' &&
        !(value instanceof String);
}

function definePrimitive(name, convert) {
    types[name] = { wrap: same, unwrap: same, convert: convert };

    // The standard has no such constructors, but scripts call them all the same.
    global[name] = function (value) {
        return Object(convert(value));
    };
}

function toNumber(value) {
    return value === undefined ? 0 : Number(value);
}

definePrimitive('SFBool', function (value) {
    return Boolean(value instanceof Boolean ? value.valueOf() : value);
});
definePrimitive('SFInt32', function (value) {
    return value | 0;
});
definePrimitive('SFString', function (value) {
    return value === undefined ? '' : String(value);
});
definePrimitive('SFFloat', toNumber);
definePrimitive('SFDouble', toNumber);
definePrimitive('SFTime', toNumber);

// Defines a type whose values are a fixed row of numbers, held in `_numbers`. `names` are those of
// its components. `fromArguments` may give the numbers for a constructor's other forms.
function defineRow(name, initial, names, fromArguments) {
    function Row() {
        var self = this instanceof Row ? this : Object.create(Row.prototype);
        var given = arguments.length === 1 && arguments[0] ? numbersOf(arguments[0]) : null;
        self._numbers = (fromArguments && fromArguments(arguments)) || fit(given || arguments);
        return self;
    }

    function numbersOf(value) {
        return value._numbers || (isArrayLike(value) ? value : null);
    }

    function fit(given) {
        var numbers = [];
        for (var index = 0; index < initial.length; ++index) {
            numbers[index] = given[index] === undefined ? initial[index] : Number(given[index]);
        }
        return numbers;
    }

    function wrap(numbers) {
        var value = Object.create(Row.prototype);
        value._numbers = numbers;
        return value;
    }

    function defineComponent(key, index) {
        Object.defineProperty(Row.prototype, key, {
            configurable: true,
            get: function () {
                return this._numbers[index];
            },
            set: function (number) {
                this._numbers[index] = Number(number);
                changed(this);
            }
        });
    }

    initial.forEach(function (number, index) {
        defineComponent(index, index);
    });
    names.forEach(defineComponent);

    define(Row.prototype, {
        _owner: null,
        _wrap: wrap,
        _replace: function (numbers) {
            this._numbers = numbers;
            changed(this);
        },
        copy: function () {
            return wrap(this._numbers.slice());
        },
        assign: function (other) {
            this._replace(types[name].convert(other)._numbers);
        },
        equals: function (other) {
            return this._numbers.every(function (number, index) {
                return number === other._numbers[index];
            });
        },
        getTypeName: function () {
            return name;
        },
        toString: function () {
            return this._numbers.join(' ');
        }
    });

    types[name] = {
        width: initial.length,
        wrap: wrap,
        unwrap: function (value) {
            return value._numbers;
        },
        convert: function (value) {
            var given = typeof value === 'string' ? value.trim().split(/[\s,]+/) :
                value && numbersOf(value);
            if (!given) {
                throw new TypeError(String(value) + ' is no ' + name);
            }
            return wrap(fit(given));
        }
    };
    return (global[name] = Row);
}
