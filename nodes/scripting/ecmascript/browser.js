// The Browser object of VRML97 (C.6.3) and of X3D (ISO/IEC 19777-1), and the other globals.

function toUrls(value) {
    return types.MFString.convert(value)._items;
}

function addRoute(from, output, to, input) {
    host.route(from, output, to, input, true);
    return { sourceNode: from, sourceField: output, destinationNode: to, destinationField: input };
}

function deleteRoute(from, output, to, input) {
    if (output === undefined) {
        deleteRoute(from.sourceNode, from.sourceField, from.destinationNode, from.destinationField);
    } else {
        host.route(from, output, to, input, false);
    }
}

// The standard's X3DExecutionContext and X3DScene. `member` is any node of its scope; `roots` are
// its top-level nodes, or null for the main file, whose are those of the scene.
function Context(member, roots, url) {
    this._member = member;
    this._roots = roots && types.MFNode.wrap(roots);
    this.worldURL = url;
}

var notesOfFiles = Object.create(null);

function namedNodeGetter(isExported) {
    return function (name) {
        var given = this._notes().names;
        var node = !isExported && name in given ? given[name] :
            this._member && host.find(this._member, name, isExported);
        if (!node) {
            throw new Error('no node is ' + (isExported ? 'exported as' : 'named') + " '" + name + "'");
        }
        return node;
    };
}

function createNode(typeName) {
    var node = /^[^\s{}"#]+$/.test(typeName) && host.create(typeName + ' { }')[0];
    if (!node) {
        throw new Error("no node's type is called '" + typeName + "'");
    }
    return node;
}

define(Context.prototype, {
    specificationVersion: '4.0',
    get rootNodes() {
        return this._roots || host.state().root.children;
    },
    set rootNodes(nodes) {
        if (this._roots) {
            this._roots = types.MFNode.convert(nodes);
        } else {
            host.state().root.children = nodes;
        }
    },
    getRootNodes: function () {
        return this.rootNodes;
    },
    addRootNode: function (node) {
        this.removeRootNode(node);
        this.rootNodes = this.rootNodes._items.concat([node]);
    },
    removeRootNode: function (node) {
        this.rootNodes = this.rootNodes.filter(function (root) {
            return root !== node;
        });
    },
    getMetaData: function (name) {
        return this._notes().metadata[name];
    },
    setMetaData: function (name, value) {
        this._notes().metadata[name] = String(value);
    },
    updateNamedNode: function (name, node) {
        this._notes().names[name] = types.SFNode.convert(node);
    },
    removeNamedNode: function (name) {
        this._notes().names[name] = null;
    },
    // What scripts have added to it. All scopes of one file share that.
    _notes: function () {
        var holder = this._isNew ? this : notesOfFiles;
        return holder[this.worldURL] ||
            (holder[this.worldURL] = { metadata: Object.create(null), names: Object.create(null) });
    },
    getNamedNode: namedNodeGetter(false),
    getImportedNode: namedNodeGetter(false),
    getExportedNode: namedNodeGetter(true),
    createNode: createNode,
    createProto: createNode,
    addRoute: addRoute,
    deleteRoute: deleteRoute
});

function contextOfNew(roots) {
    return define(new Context(roots[0], roots, host.state().fileUrl), { _isNew: true });
}

// As at a load, the first bindable node of each kind is bound. `isBound` has the kinds so far.
function bindFirst(nodes, isBound) {
    nodes.forEach(function (node) {
        var kind = /Viewpoint$|^NavigationInfo$|Background$|^Fog$/.exec(node && node._typeName);
        if (kind && !isBound[kind[0]]) {
            isBound[kind[0]] = true;
            node.set_bind = true;
        } else if (node && node.children && node.children.forEach) {
            bindFirst(node.children, isBound);
        }
    });
}

function print() {
    host.print(Array.prototype.map.call(arguments, String).join(' '));
}

function nothing() {}

var Browser = define({}, {
    name: 'scenesound',
    version: host.version,
    description: '',
    currentSpeed: 0,
    get currentFrameRate() {
        return host.state().frameRate;
    },
    get currentScene() {
        return new Context(call.node, host.roots(call.node), host.state().fileUrl);
    },

    getName: function () {
        return Browser.name;
    },
    getVersion: function () {
        return Browser.version;
    },
    getCurrentSpeed: function () {
        return Browser.currentSpeed;
    },
    getCurrentFrameRate: function () {
        return Browser.currentFrameRate;
    },
    getExecutionContext: function () {
        return Browser.currentScene;
    },
    getWorldURL: function () {
        return host.state().worldUrl;
    },
    getTime: function () {
        return host.state().time;
    },
    setDescription: function (text) {
        Browser.description = String(text);
    },

    // There is no picture for these to speak of.
    getBrowserProperty: nothing,
    getBrowserOption: nothing,
    setBrowserOption: nothing,
    getRenderingProperty: nothing,

    createScene: function () {
        return contextOfNew([]);
    },
    createVrmlFromString: function (text) {
        return types.MFNode.wrap(host.create(String(text)));
    },
    createX3DFromString: function (text) {
        return contextOfNew(host.create(String(text)));
    },
    createVrmlFromURL: function (url, node, input) {
        host.request(toUrls(url), node, input);
    },
    createX3DFromURL: function (url, node, input) {
        return node ? host.request(toUrls(url), node, input) : contextOfNew(host.open(toUrls(url)));
    },
    replaceWorld: function (world) {
        var roots = types.MFNode.convert(world instanceof Context ? world.rootNodes : world);
        host.state().root.children = roots;
        bindFirst(roots, {});
    },
    // A Viewpoint is bound. Anything else would leave the world, or open a web page beside it.
    loadURL: function (url) {
        var first = toUrls(url)[0] || '';
        var viewpoint = first[0] === '#' &&
            (host.find(call.node, first.slice(1), false) ||
                host.find(host.state().root, first.slice(1), false));
        if (viewpoint) {
            viewpoint.set_bind = true;
        } else {
            host.warn('calls loadURL, which is ignored: no other world or page is opened');
        }
    },

    addRoute: addRoute,
    deleteRoute: deleteRoute,
    print: print,
    println: print,
    toString: function () {
        return Browser.name;
    }
});

var X3DConstants = {
    initializeOnly: INITIALIZE_ONLY,
    inputOnly: INPUT_ONLY,
    outputOnly: OUTPUT_ONLY,
    inputOutput: INPUT_OUTPUT
};
Object.keys(types).forEach(function (name, index) {
    X3DConstants[name] = index;
});

define(global, {
    Browser: Browser,
    X3DConstants: X3DConstants,
    TRUE: true,
    FALSE: false,
    NULL: null,
    print: print,
    trace: print,
    alert: print,
    console: { log: print, info: print, debug: print, warn: print, error: print }
});
