// The controls that several views share.

import { abandonEdit, h } from './dom.js';
import { icon } from './icons.js';

/** @import {Children, Props} from './dom.js' */
/** @import {IconName} from './icons.js' */

/**
 * @param {IconName} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Props & {keys?: string}} [more]
 */
export function iconButton(name, label, onclick, { keys, ...more } = {}) {
    const title = keys ? `${label} (${keys})` : label;
    return h('button.icon-button', { 'aria-label': label, title, onclick, ...more }, icon(name));
}

/**
 * Buttons of which one is down.
 * @template T
 * @param {string} label
 * @param {[T, string][]} options
 * @param {T} chosen
 * @param {(value: T) => unknown} choose
 */
export function buttonGroup(label, options, chosen, choose) {
    return h(
        'div.choice',
        { role: 'group', 'aria-label': label },
        options.map(([value, text]) =>
            h('button', { 'aria-pressed': value === chosen, onclick: () => choose(value) }, text),
        ),
    );
}

/**
 * @template {string | number} T
 * @param {string} label
 * @param {[T, string][]} options
 * @param {T} chosen
 * @param {(value: T) => unknown} choose
 */
export function menu(label, options, chosen, choose) {
    const optionOf = (/** @type {string} */ text) => options.find(([value]) => String(value) === text)?.[0] ?? chosen;
    return h(
        'select',
        {
            'aria-label': label,
            title: label,
            value: chosen,
            onchange: event => choose(optionOf(event.currentTarget.value)),
        },
        options.map(([value, text]) => h('option', { value }, text)),
    );
}

/**
 * A live number that can be typed over. Escape puts it back.
 * @param {string} label
 * @param {string} text
 * @param {(typed: string) => unknown} commit
 * @param {Props} [more]
 */
export function editable(label, text, commit, more) {
    return h('input.editable', {
        'aria-label': label,
        value: text,
        style: `width: ${text.length}ch`,
        spellcheck: 'false',
        onfocus: event => event.currentTarget.select(),
        onchange: event => commit(event.currentTarget.value),
        onkeydown: event => {
            if (event.key !== 'Escape') return;
            event.currentTarget.value = text;
            abandonEdit();
        },
        ...more,
    });
}

/**
 * Where a number is shown in hexadecimal, bare digits that are typed over it are hexadecimal too. Anything else is an
 * expression.
 * @param {string} typed
 */
export function asHex(typed) {
    return /^[0-9a-f]+$/i.test(typed.trim()) ? `0x${typed.trim()}` : typed;
}

/**
 * A field that does something on Enter.
 * @param {string} label
 * @param {string} placeholder
 * @param {(text: string, field: HTMLInputElement) => unknown} enter
 * @param {Props} [more]
 */
export function textEntry(label, placeholder, enter, more) {
    return h(
        'form.entry',
        {
            onsubmit: event => {
                event.preventDefault();
                const field = /** @type {HTMLInputElement} */ (event.currentTarget.querySelector('input'));
                enter(field.value, field);
            },
        },
        h('input', {
            'aria-label': label,
            placeholder,
            spellcheck: 'false',
            autocomplete: 'off',
            maxlength: 1000,
            ...more,
        }),
    );
}

/**
 * @param {string} label
 * @param {string} value
 * @param {(text: string) => unknown} change
 */
export function filterField(label, value, change) {
    return h('input', {
        type: 'search',
        'aria-label': label,
        placeholder: label,
        value,
        maxlength: 100,
        oninput: event => change(event.currentTarget.value),
    });
}

/**
 * @param {string} title
 * @param {Children} extra What stands at the other end of the heading.
 * @param {Children[]} content
 */
export function panel(title, extra, ...content) {
    return h(
        'section.panel',
        { 'aria-label': title, class: `panel-${title.toLowerCase().replace(/\W+/g, '-')}` },
        h('header', null, h('h2', null, title), extra),
        ...content,
    );
}

/**
 * What stands in for a view that has nothing to show.
 * @param {IconName} name
 * @param {string} text
 * @param {string} [detail]
 */
export function placeholder(name, text, detail) {
    return h('div.nothing', null, icon(name), h('p', null, text), detail && h('p.quiet', null, detail));
}

/** @param {[string, Children][]} rows */
export function definitionList(rows) {
    return h(
        'dl.facts',
        null,
        rows.map(([term, value]) => h('div', null, h('dt', null, term), h('dd', null, value))),
    );
}

/** A log that is within so many pixels of its end counts as being there. */
const endTolerance = 8;

/** @type {WeakSet<Element>} */
const scrolledBack = new WeakSet();

/**
 * The properties of a log that follows its end, unless the user has scrolled back.
 * @param {string} label
 * @returns {Props}
 */
export function followsEnd(label) {
    return {
        role: 'log',
        'aria-live': 'off',
        'aria-label': label,
        tabindex: 0,
        onscroll: ({ currentTarget: log }) => {
            const distanceFromEnd = log.scrollHeight - log.scrollTop - log.clientHeight;
            if (distanceFromEnd > endTolerance) scrolledBack.add(log);
            else scrolledBack.delete(log);
        },
        after: log => {
            if (!scrolledBack.has(log)) log.scrollTop = log.scrollHeight;
        },
    };
}
