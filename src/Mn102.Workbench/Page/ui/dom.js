// A small virtual DOM. A view does not change the page itself. It calls `h` to make plain objects that say which
// elements there should be, and `render` then changes only what differs. Elements that stay are the same elements, so
// focus, scrolling and a click in progress survive each refresh.
//
// Children are matched by their position. An element is reused if it has the same tag and key as the one that is wanted
// there, and is replaced if not. A child that is false, null or undefined keeps its position as an empty text.
//
// A string is always text: there is no way to put in markup.

/** @typedef {{tag: string, props: Props, children: Child[]}} VirtualElement */
/** @typedef {VirtualElement | string | number | false | null | undefined} Child */
/** @typedef {Child | Child[]} Children */

/**
 * The props that are for `render` itself.
 * @typedef {object} RenderProps
 * @property {unknown} [key] A new key makes a new element.
 * @property {(element: any) => void} [after] Called with the element once the page is up to date.
 * @property {unknown} [when] If there is one, `after` is called only when it has changed.
 */

/** @typedef {{currentTarget: HTMLInputElement}} Targeted */
/** @typedef {HTMLElementEventMap} Events */
/** @typedef {{[Name in keyof Events as `on${Name}`]?: (event: Events[Name] & Targeted) => unknown}} Handlers */
/** @typedef {Record<string, unknown> & Handlers & RenderProps} Props Any other name is an attribute. */

const svgNamespace = 'http://www.w3.org/2000/svg';

/**
 * What each element of the page was last rendered from.
 * @type {WeakMap<Node, VirtualElement>}
 */
const renderedFrom = new WeakMap();

/** The field that the user is in the middle of changing. A refresh leaves it alone. */
let editedField = /** @type {EventTarget | null} */ (null);
addEventListener('input', event => (editedField = event.target), true);
for (const type of ['change', 'focusout']) addEventListener(type, () => (editedField = null), true);

/**
 * Makes a virtual element.
 * @param {string} tag With any classes, as in `td.number`.
 * @param {Props | null} [props]
 * @param {Children[]} children
 * @returns {VirtualElement}
 */
export function h(tag, props, ...children) {
    const [name, ...classes] = tag.split('.');
    const all = [...classes, props?.class].filter(Boolean).join(' ');
    return { tag: name, props: { ...props, class: all || null }, children: children.flat() };
}

/**
 * A value for `class`: the names whose flags are true.
 * @param {Record<string, unknown>} flags
 */
export function classes(flags) {
    return Object.keys(flags)
        .filter(name => flags[name])
        .join(' ');
}

/** @param {string} id */
export function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Lets the next refresh put back the value of the field that is being changed. */
export function abandonEdit() {
    editedField = null;
}

/**
 * @param {Element} parent
 * @param {Children[]} children
 */
export function render(parent, ...children) {
    /** @type {(() => void)[]} */
    const afterwards = [];
    patchChildren(parent, children.flat(), afterwards);
    afterwards.forEach(action => action());
}

/**
 * @param {Element} parent
 * @param {Child[]} children
 * @param {(() => void)[]} afterwards
 */
function patchChildren(parent, children, afterwards) {
    let node = parent.firstChild;
    for (const child of children) {
        const isElement = child !== null && typeof child === 'object';
        const patched = isElement ? patchElement(parent, node, child, afterwards) : patchText(node, child);
        if (!node) parent.append(patched);
        else if (patched !== node) node.replaceWith(patched);
        node = patched.nextSibling;
    }

    while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/**
 * @param {ChildNode | null} node
 * @param {Exclude<Child, VirtualElement>} child
 */
function patchText(node, child) {
    const text = child === false ? '' : String(child ?? '');
    if (!(node instanceof Text)) return new Text(text);
    if (node.data !== text) node.data = text;
    return node;
}

/**
 * @param {Element} parent
 * @param {ChildNode | null} node
 * @param {VirtualElement} wanted
 * @param {(() => void)[]} afterwards
 */
function patchElement(parent, node, wanted, afterwards) {
    const { tag, props } = wanted;
    const old = node && renderedFrom.get(node);
    const isSame = old?.tag === tag && old.props.key === props.key;
    const element = isSame ? /** @type {Element} */ (node) : createElement(tag, parent);
    const before = isSame ? old.props : {};
    renderedFrom.set(element, wanted);
    for (const name of Object.keys({ ...before, ...props })) {
        if (before[name] !== props[name]) setProp(element, name, props[name]);
    }

    patchChildren(element, wanted.children, afterwards);
    if (element instanceof HTMLInputElement || element instanceof HTMLSelectElement) setValue(element, props);
    const isAfterDue = !isSame || props.when === undefined || props.when !== before.when;
    if (props.after && isAfterDue) afterwards.push(() => props.after?.(element));
    return element;
}

/**
 * @param {string} tag
 * @param {Element} parent
 */
function createElement(tag, parent) {
    const isSvg = tag === 'svg' || parent.namespaceURI === svgNamespace;
    return isSvg ? document.createElementNS(svgNamespace, tag) : document.createElement(tag);
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {unknown} value
 */
function setProp(element, name, value) {
    if (name === 'key' || name === 'when' || name === 'after') return;

    // ARIA spells out "true" and "false". Any other attribute is true by being there.
    const isFlag = typeof value === 'boolean' && !name.startsWith('aria-');
    if (name.startsWith('on')) Reflect.set(element, name, value ?? null);
    else if (name === 'style') /** @type {HTMLElement} */ (element).style.cssText = String(value ?? '');
    else if (value === null || value === undefined || (isFlag && !value)) element.removeAttribute(name);
    else element.setAttribute(name, isFlag ? '' : String(value));
}

/**
 * A field's attributes are only its defaults, so what it shows has to be set as well.
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {Props} props
 */
function setValue(field, { value, checked }) {
    if (field instanceof HTMLInputElement && checked !== undefined) field.checked = Boolean(checked);
    if (value === undefined || field === editedField || field.value === String(value)) return;
    field.value = String(value);
    if (field instanceof HTMLInputElement && field === document.activeElement) field.select();
}
