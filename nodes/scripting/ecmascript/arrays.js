// The MF types, and images.

function toIndex(key) {
    return typeof key === 'number' ? key : typeof key === 'string' && /^\d+$/.test(key) ? +key : -1;
}

// An element past a list's end joins the list when a part of it is assigned, as in `list[9].x = 1`.
function elementToCome(list, index) {
    var element = list._makeInitial();
    if (element === null || typeof element !== 'object') {
        return undefined;
    }
    return setOwner(element, {
        _partChanged: function () {
            list._grow(index + 1);
            list._items[index] = setOwner(element, list);
            changed(list);
        }
    });
}

// An MF value is a proxy, so that any index works. Assigning past the end adds elements up to there.
var arrayTraps = {
    get: function (list, key) {
        var index = Math.floor(toIndex(key));
        if (!(index >= 0)) {
            return list[key];
        }
        return index < list._items.length ? list._items[index] : elementToCome(list, index);
    },
    // Duktape lists only those keys that the proxy's target has too.
    ownKeys: function (list) {
        return list._items.map(function (item, index) {
            list[index] = undefined;
            return String(index);
        });
    },
    set: function (list, key, value) {
        var index = Math.floor(toIndex(key));
        if (!(index >= 0)) {
            list[key] = value;
            return true;
        }
        var item = list._adopt(value);
        list._grow(index + 1);
        setOwner(list._items[index], null);
        list._items[index] = item;
        changed(list);
        return true;
    },
    has: function (list, key) {
        return toIndex(key) >= 0 ? toIndex(key) < list._items.length : key in list;
    }
};

var arrayMethods = {
    _owner: null,
    _partChanged: function () {
        changed(this);
    },
    _adopt: function (value) {
        return setOwner(this._element.convert(value), this);
    },
    get length() {
        return this._items.length;
    },
    set length(length) {
        this._grow(length);
        this._items.length = length;
        changed(this);
    },
    splice: function (first, count) {
        var added = Array.prototype.slice.call(arguments, 2).map(this._adopt, this);
        var removed = this._items.splice.apply(this._items,
            [first, arguments.length > 1 ? count : Infinity].concat(added));
        changed(this);
        return this._wrapItems(removed);
    },
    push: function () {
        for (var index = 0; index < arguments.length; ++index) {
            this._items.push(this._adopt(arguments[index]));
        }
        changed(this);
        return this.length;
    },
    unshift: function () {
        this.splice.apply(this, [0, 0].concat(Array.prototype.slice.call(arguments)));
        return this.length;
    },
    pop: function () {
        return this.splice(-1, 1)._items[0];
    },
    shift: function () {
        return this.splice(0, 1)._items[0];
    },
    slice: function (first, end) {
        return this._wrapItems(this._items.slice(first, end).map(this._element.convert));
    },
    copy: function () {
        return this.slice();
    },
    equals: function (other) {
        return this.length === other.length && this._items.every(function (item, index) {
            return item && item.equals ? item.equals(other[index]) : item === other[index];
        });
    }
};

['every', 'filter', 'forEach', 'indexOf', 'join', 'lastIndexOf', 'map', 'reduce', 'some'].forEach(
    function (name) {
        arrayMethods[name] = function () {
            return this._items[name].apply(this._items, arguments);
        };
    });

['reverse', 'sort'].forEach(function (name) {
    arrayMethods[name] = function (order) {
        this._items[name](order);
        changed(this);
        return this;
    };
});

function quoted(text) {
    return '"' + text.replace(/["\\]/g, '\\$&') + '"';
}

// `makeInitial` gives the value of an element that nothing has set.
function defineArray(elementName, makeInitial) {
    var name = 'M' + elementName.slice(1);
    var element = types[elementName];
    var width = element.width;

    function List() {
        return convert(arguments.length === 1 && isList(arguments[0]) ? arguments[0] : arguments);
    }

    function isList(value) {
        return isArrayLike(value) && !isNode(value);
    }

    function wrapItems(items) {
        var list = Object.create(List.prototype);
        list._items = items;
        if (width || elementName === 'SFImage') {
            for (var index = 0; index < items.length; ++index) {
                items[index]._owner = list;
            }
        }
        return new Proxy(list, arrayTraps);
    }

    function wrap(plain) {
        if (!width) {
            return wrapItems(plain);
        }
        var items = [];
        for (var first = 0; first < plain.length; first += width) {
            items.push(element.wrap(plain.slice(first, first + width)));
        }
        return wrapItems(items);
    }

    function unwrap(list) {
        var items = list._items;
        if (!width) {
            return items;
        }
        var plain = [];
        for (var index = 0; index < items.length; ++index) {
            plain.push.apply(plain, items[index]._numbers);
        }
        return plain;
    }

    // Takes a list, a lone element, or the numbers of all elements in a row.
    function convert(value) {
        var given = value === null || value === undefined ? [] : value;
        var items = Array.prototype.slice.call(isList(given) ? given._items || given : [given]);
        return width && typeof items[0] === 'number' ? wrap(items.map(Number)) :
            wrapItems(items.map(element.convert));
    }

    define(List.prototype, arrayMethods);
    define(List.prototype, {
        _element: element,
        _makeInitial: makeInitial,
        _wrapItems: wrapItems,
        _grow: function (length) {
            while (this._items.length < length) {
                this._items.push(setOwner(makeInitial(), this));
            }
        },
        getTypeName: function () {
            return name;
        },
        toString: function () {
            var items = this._items.map(elementName === 'SFString' ? quoted : String);
            return items.length === 1 ? items[0] : '[' + items.join(', ') + ']';
        }
    });
    types[name] = { wrap: wrap, unwrap: unwrap, convert: convert };
    global[name] = List;
}

function SFImage(width, height, components, pixels) {
    this._sizes = [width | 0, height | 0, components | 0];
    this.array = pixels;
}

[['width', 'x'], ['height', 'y'], ['comp']].forEach(function (names, index) {
    names.forEach(function (name) {
        Object.defineProperty(SFImage.prototype, name, {
            get: function () {
                return this._sizes[index];
            },
            set: function (size) {
                this._sizes[index] = size | 0;
                changed(this);
            }
        });
    });
});

define(SFImage.prototype, {
    _owner: null,
    _partChanged: function () {
        changed(this);
    },
    get array() {
        return this._pixels;
    },
    set array(pixels) {
        this._pixels = setOwner(types.MFInt32.convert(pixels), this);
        changed(this);
    },
    toString: function () {
        return types.SFImage.unwrap(this).join(' ');
    }
});
global.SFImage = SFImage;

types.SFImage = {
    wrap: function (plain) {
        return new SFImage(plain[0], plain[1], plain[2], plain.slice(3));
    },
    unwrap: function (image) {
        return image._sizes.concat(image.array._items);
    },
    convert: function (image) {
        return new SFImage(image.width, image.height, image.comp, image.array);
    }
};

Object.keys(types).forEach(function (name) {
    var isObject = 'width' in types[name] || name === 'SFImage';
    if (name.slice(0, 2) === 'SF') {
        defineArray(name, function () {
            return isObject ? new global[name]() : types[name].convert(undefined);
        });
    }
});

// Images differ in length, so their plain form is cut where each says that it ends.
types.MFImage.wrap = function (plain) {
    var images = [];
    for (var first = 0, end = 0; first + 3 <= plain.length; first = end) {
        end = first + 3 + Math.max(plain[first] * plain[first + 1], 0);
        images.push(types.SFImage.wrap(plain.slice(first, end)));
    }
    return types.MFImage.convert(images);
};
types.MFImage.unwrap = function (list) {
    return Array.prototype.concat.apply([], list._items.map(types.SFImage.unwrap));
};
