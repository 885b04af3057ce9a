// Views describe their elements, and `render` changes the page to match, so that focus, scrolling and a click in progress survive
// each refresh. A string is always text: there is no way to put in markup.

/** @typedef {{tag: string, props: Props, children: Child[]}} VirtualElement */
/** @typedef {VirtualElement | string | number | false | null | undefined} Child */
/** @typedef {Child | Child[]} Children */

/**
 * Attributes, and handlers such as `onclick`. A new `key` makes a new element, and `after` is called with the element once it is up to
 * date; if there is a `when`, only when that has changed.
 * @typedef {Record<string, unknown> & Handlers & {key?: unknown, when?: unknown, after?: (element: any) => void}} Props
 */

/** @typedef {{[Name in keyof HTMLElementEventMap as `on${Name}`]?: (event: HTMLElementEventMap[Name] & Targeted) => unknown}} Handlers */
/** @typedef {{currentTarget: HTMLInputElement}} Targeted */

const svg = 'http://www.w3.org/2000/svg';

/** @type {WeakMap<Node, VirtualElement>} */
const described = new WeakMap();

/** The field that the user is in the middle of changing. A refresh leaves it alone. */
let edited = /** @type {EventTarget | null} */ (null);
addEventListener('input', event => (edited = event.target), true);
for (const type of ['change', 'focusout']) addEventListener(type, () => (edited = null), true);

/**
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
 * The names of the true ones.
 * @param {Record<string, unknown>} flags
 */
export function classes(flags) {
    return Object.keys(flags).filter(name => flags[name]).join(' ');
}

/** @param {string} id */
export function byId(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** Lets the next refresh put back the value of the field that is being changed. */
export function abandonEdit() {
    edited = null;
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
        const patched = child && typeof child === 'object' ? patchElement(parent, node, child, afterwards) : patchText(node, child);
        if (!node) parent.append(patched);
        else if (patched !== node) node.replaceWith(patched);
        node = patched.nextSibling;
    }

    while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/**
 * What is left out keeps its place as an empty text, so that the elements after it stay the same ones.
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
    const old = node && described.get(node);
    const isSame = old?.tag === tag && old.props.key === props.key;
    const element = /** @type {Element} */ (isSame ? node
        : tag === 'svg' || parent.namespaceURI === svg ? document.createElementNS(svg, tag) : document.createElement(tag));
    const before = isSame ? old.props : {};
    described.set(element, wanted);
    for (const name of Object.keys({ ...before, ...props })) {
        if (before[name] !== props[name]) setProp(element, name, props[name]);
    }

    patchChildren(element, wanted.children, afterwards);
    if (element instanceof HTMLInputElement || element instanceof HTMLSelectElement) setValue(element, props);
    if (props.after && (!isSame || props.when === undefined || props.when !== before.when)) afterwards.push(() => props.after?.(element));
    return element;
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {unknown} value
 */
function setProp(element, name, value) {
    if (name === 'key' || name === 'when' || name === 'after') return;
    if (name.startsWith('on')) Reflect.set(element, name, value ?? null);
    else if (name === 'style') /** @type {HTMLElement} */ (element).style.cssText = String(value ?? '');
    else if (value === null || value === undefined || (value === false && !name.startsWith('aria-'))) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith('aria-') ? '' : String(value));
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {Props} props
 */
function setValue(field, { value, checked }) {
    if (field instanceof HTMLInputElement && checked !== undefined) field.checked = Boolean(checked);
    if (value === undefined || field === edited || field.value === String(value)) return;
    field.value = String(value);
    if (field instanceof HTMLInputElement && field === document.activeElement) field.select();
}
