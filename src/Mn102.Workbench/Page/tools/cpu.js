// Beside the listing: registers, the call stack and the breakpoints.

import { machine, sendCommand } from '../connection.js';
import { asHex, editable, iconButton, panel } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { addressText, countText, hex, lineText, symbolText } from '../ui/format.js';

/** @import {BreakpointInfo, CallInfo, CodeAddress} from '../protocol.js' */
/** @import {CpuRegisterInfo, CpuView, DisplayInfo, FlagInfo} from '../protocol.js' */

/**
 * @param {CpuView} cpu
 * @param {CpuView | undefined} earlier
 * @param {(place: CodeAddress) => void} show
 */
export function cpuPanels(cpu, earlier, show) {
    const flags = h('div.flags', { role: 'group', 'aria-label': 'Flags' }, cpu.flags.map(flagButton));
    const calls = cpu.frames.flatMap(call => callRows(call, show));
    const breakpoints = cpu.breakpoints.map(each => breakpointRow(each, show));
    const breakpointHint = h('p.hint', null, 'Click in the margin, or type break, watch or catch in the console.');
    return h(
        'div.code-side',
        null,
        panel('CPU', h('span.quiet', null, countText(cpu.cycles, 'cycle')), registers(cpu, earlier), flags),
        cpu.displays.length > 0 && panel('Display', null, h('ul.rows', null, cpu.displays.map(displayRow))),
        panel('Call stack', null, h('ul.rows', null, calls)),
        panel('Breakpoints', null, breakpoints.length === 0 ? breakpointHint : h('ul.rows', null, breakpoints)),
    );
}

/**
 * @param {CpuView} cpu
 * @param {CpuView | undefined} earlier
 */
function registers(cpu, earlier) {
    const fields = cpu.registers.map((register, index) => registerField(register, earlier?.registers[index]));
    const mask = h(
        'label',
        { title: 'The interrupt mask in PSW' },
        h('span', null, 'IM'),
        h('output', null, cpu.interruptMask),
    );
    return h('div.cpu-registers', null, fields, mask);
}

/**
 * @param {CpuRegisterInfo} register
 * @param {CpuRegisterInfo | undefined} earlier
 */
function registerField({ name, bits, value, pointsAt }, earlier) {
    const label = name.toUpperCase();
    const hasChanged = !machine.status.isRunning && earlier && earlier.value !== value;
    const assign = (/** @type {string} */ typed) => sendCommand('assign', { target: `$${name}`, value: asHex(typed) });
    const field = editable(label, hex(value, bits / 4), assign, { class: hasChanged && 'changed' });
    return h('label', { title: pointsAt ?? value }, h('span', null, label), field);
}

/** @param {FlagInfo} flag */
function flagButton({ name, mask, isSet }) {
    const toggle = () => sendCommand('assign', { target: '$psw', value: `$psw ^ ${mask}` });
    return h('button', { 'aria-pressed': isSet, onclick: toggle }, name);
}

/** @param {DisplayInfo} display */
function displayRow({ text, value }) {
    return h('li', null, h('span.name', null, text), h('span.where', null, value));
}

/**
 * @param {CallInfo} call
 * @param {(place: CodeAddress) => void} show
 */
function callRows({ place, interrupt, isGuessed }, show) {
    const title = isGuessed ? 'Guessed from the stack' : addressText(place);

    // With neither a symbol nor a file, the line would only repeat the address.
    const hasLine = place.symbol !== null || place.file !== null;
    const button = h(
        'button.place',
        { class: isGuessed && 'guessed', title, onclick: () => show(place) },
        h('span.name', null, symbolText(place)),
        h('span.where', null, hasLine && lineText(place)),
    );
    return [interrupt !== null && h('li.interrupt', null, `interrupt ${interrupt}`), h('li', null, button)];
}

/**
 * @param {BreakpointInfo} breakpoint
 * @param {(place: CodeAddress) => void} show
 */
function breakpointRow({ id, isEnabled, hits, text, condition, places: [place] }, show) {
    const conditionText = condition ? ` if ${condition}` : '';
    return h(
        'li',
        { key: id },
        h('input', {
            type: 'checkbox',
            'aria-label': `Enable breakpoint ${id}`,
            checked: isEnabled,
            onchange: event => sendCommand('enable', { breakpoint: id, isEnabled: event.currentTarget.checked }),
        }),
        h(
            place ? 'button.place' : 'span.place',
            { title: text, onclick: () => place && show(place) },
            h('span.name', null, place ? lineText(place) + conditionText : text),
            h('span.where', null, hits > 0 && countText(hits, 'hit')),
        ),
        iconButton('close', `Delete breakpoint ${id}`, () => sendCommand('delete', { breakpoint: id })),
    );
}
