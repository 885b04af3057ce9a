// The bar at the top: the firmware's name, a tab for each tool, and the buttons for files.

import { machine } from '../connection.js';
import { foldButton } from '../tv/fold.js';
import { iconButton } from '../ui/controls.js';
import { byId, h, render } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { pane, showTool, tools } from '../ui/pane.js';
import { chooseFiles, save } from './files.js';
import { showHelp } from './help.js';

export function drawHeader() {
    const { setup } = machine;
    document.title = `${setup.firmware} – mn102`;
    render(
        byId('header'),
        h('h1', null, h('img', { src: 'favicon.svg', alt: '' }), 'mn102'),
        h('span.firmware', { title: `${setup.firmware} on the ${setup.chip}` }, setup.firmware),
        setup.watches && watchIndicator(),
        h('nav', { 'aria-label': 'Views' }, [{ id: 'tv', title: 'TV' }, ...tools].map(tab)),
        foldButton(),
        h(
            'button',
            { title: 'Open firmware, source, captions, a picture or a snapshot', onclick: chooseFiles },
            icon('open'),
            'Open',
        ),
        iconButton('camera', 'Save a screenshot', () => save('screenshot.png')),
        iconButton('save', 'Save a snapshot', () => save('snapshot.state')),
        iconButton('keyboard', 'Keyboard', showHelp, { keys: '?' }),
    );
}

/** @param {{id: string, title: string, needsPeripherals?: boolean}} tool */
function tab({ id, title, needsPeripherals }) {
    const { setup, status } = machine;
    const isCurrent = id === (pane.tool?.id ?? 'tv');
    const disabled = needsPeripherals && !setup.hasPeripherals;
    const count = id === 'warnings' && status.warnings > 0 && h('span.count', null, status.warnings);
    return h(
        'button',
        { 'aria-current': isCurrent ? 'page' : null, disabled, onclick: () => showTool(id) },
        title,
        count,
    );
}

function watchIndicator() {
    const { buildError } = machine.setup;
    const title = buildError ?? 'It is built again whenever you save';
    return h(
        'span.watching',
        { class: buildError && 'failed', role: 'img', 'aria-label': 'Watching for changes', title },
        icon('eye'),
    );
}
