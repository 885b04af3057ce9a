// Beside the listing: registers, the call stack and the breakpoints.

import { machine, sendCommand } from '../connection.js';
import { asHex, editable, iconButton, panel } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { addressText, countText, hex, lineText, symbolText } from '../ui/format.js';

/** @import {BreakpointInfo, CpuView, CodeAddress} from '../protocol.js' */

/**
 * @param {CpuView} cpu
 * @param {CpuView | undefined} earlier
 * @param {(place: CodeAddress) => void} show
 */
export function cpuPanels(cpu, earlier, show) {
    return h('div.code-side', null,
        panel('CPU', h('span.quiet', null, countText(cpu.cycles, 'cycle')), registers(cpu, earlier), flags(cpu)),
        cpu.displays.length > 0 && panel('Display', null, h('ul.rows', null, cpu.displays.map(({ text, value }) =>
            h('li', null, h('span.name', null, text), h('span.where', null, value))))),
        panel('Call stack', null, h('ul.rows', null, cpu.frames.flatMap(({ place, interrupt, isGuessed }) => [
            interrupt !== null && h('li.interrupt', null, `interrupt ${interrupt}`),
            h('li', null, addressButton(place, show, isGuessed ? 'Guessed from the stack' : null)),
        ]))),
        panel('Breakpoints', null, cpu.breakpoints.length === 0
            ? h('p.hint', null, 'Click in the margin, or type break, watch or catch in the console.')
            : h('ul.rows', null, cpu.breakpoints.map(each => breakpointRow(each, show)))));
}

/**
 * @param {CpuView} cpu
 * @param {CpuView | undefined} earlier
 */
function registers(cpu, earlier) {
    return h('div.cpu-registers', null, cpu.registers.map(({ name, bits, value, pointsAt }, index) => h('label',
        { title: pointsAt ?? value },
        h('span', null, name.toUpperCase()),
        editable(name.toUpperCase(), hex(value, bits / 4), typed => sendCommand('assign', { target: `$${name}`, value: asHex(typed) }),
            { class: !machine.status.isRunning && earlier && earlier.registers[index].value !== value && 'changed' }))),
    h('label', { title: 'The interrupt mask in PSW' }, h('span', null, 'IM'), h('output', null, cpu.interruptMask)));
}

/** @param {CpuView} cpu */
function flags(cpu) {
    return h('div.flags', { role: 'group', 'aria-label': 'Flags' }, cpu.flags.map(({ name, mask, isSet }) =>
        h('button', { 'aria-pressed': isSet, onclick: () => sendCommand('assign', { target: '$psw', value: `$psw ^ ${mask}` }) }, name)));
}

/**
 * @param {CodeAddress} place
 * @param {(place: CodeAddress) => void} show
 * @param {string | null} doubt
 */
function addressButton(place, show, doubt) {
    return h('button.place', { class: doubt && 'guessed', title: doubt ?? addressText(place), onclick: () => show(place) },
        h('span.name', null, symbolText(place)), h('span.where', null, (place.symbol !== null || place.file !== null) && lineText(place)));
}

/**
 * @param {BreakpointInfo} breakpoint
 * @param {(place: CodeAddress) => void} show
 */
function breakpointRow({ id, isEnabled, hits, text, condition, places: [place] }, show) {
    return h('li', { key: id },
        h('input', {
            type: 'checkbox',
            'aria-label': `Enable breakpoint ${id}`,
            checked: isEnabled,
            onchange: event => sendCommand('enable', { breakpoint: id, isEnabled: event.currentTarget.checked }),
        }),
        h(place ? 'button.place' : 'span.place', { title: text, onclick: () => place && show(place) },
            h('span.name', null, place ? `${lineText(place)}${condition ? ` if ${condition}` : ''}` : text),
            h('span.where', null, hits > 0 && countText(hits, 'hit'))),
        iconButton('close', `Delete breakpoint ${id}`, () => sendCommand('delete', { breakpoint: id })));
}
