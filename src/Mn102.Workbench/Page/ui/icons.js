import { h } from './dom.js';

/** Strokes on a grid of 16 by 16. */
const paths = {
    play: 'M5 3v10l8-5z',
    pause: 'M4.5 3h2v10h-2zM9.5 3h2v10h-2z',
    playBack: 'M11 3v10L3 8z',
    nextField: 'M4 4v8l6-4zM12.5 3.5v9',
    lastField: 'M12 4v8L6 8zM3.5 3.5v9',
    reset: 'M3.2 6.2A5.2 5.2 0 1 1 3 9.4M2.6 2.8v3.6h3.6',
    power: 'M8 2v5.5M4.9 4.2a5.2 5.2 0 1 0 6.2 0',
    over: 'M2.5 9a5.6 5.6 0 0 1 10.6-1.5M13.5 4v3.8H9.8M8 12v.5',
    into: 'M8 2v7.5M5 6.8l3 3 3-3M8 13v.5',
    out: 'M8 10V2.5M5 5.2l3-3 3 3M8 13v.5',
    toCursor: 'M2 8h8M7 5l3 3-3 3M13 3.5v9',
    open: 'M2 12.5v-9h4l1.5 2H13V7M2 12.5L4 7.5h10.5l-2 5z',
    camera: 'M2 5h2.8L6 3.2h4L11.2 5H14v8H2zM8 6.6a2.2 2.2 0 1 0 .01 0',
    save: 'M8 2.5V10M5 7.2l3 3 3-3M2.5 11v2.5h11V11',
    keyboard: 'M1.5 4h13v8.5h-13zM4.2 6.7h.01M6.7 6.7h.01M9.3 6.7h.01M11.8 6.7h.01M5 9.8h6',
    set: 'M2 5h12v8.5H2zM5.5 2L8 5l2.5-3',
    close: 'M4 4l8 8M12 4l-8 8',
    plus: 'M8 3.5v9M3.5 8h9',
    minus: 'M3.5 8h9',
    up: 'M4 10l4-4 4 4',
    down: 'M4 6l4 4 4-4',
    left: 'M10 4L6 8l4 4',
    right: 'M6 4l4 4-4 4',
    mute: 'M2 6.2h2.3L7.5 3.5v9L4.3 9.8H2zM10.5 6l3.5 4M14 6l-3.5 4',
    eye: 'M1.5 8C3 5.2 5.3 3.8 8 3.8s5 1.4 6.5 4.2C13 10.8 10.7 12.2 8 12.2S3 10.8 1.5 8zM8 6.2a1.8 1.8 0 1 0 .01 0',
    check: 'M3 8.5l3.2 3.2L13 4.5',
    warning: 'M8 2.2L14.5 13.5h-13zM8 6.5v3M8 11.5v.01',
    pointer: 'M8 1.5v3.5M8 11v3.5M1.5 8H5M11 8h3.5M8 3.5a4.5 4.5 0 1 0 .01 0',
};

/** @typedef {keyof typeof paths} IconName */

/** @param {IconName} name */
export function icon(name) {
    return h(`svg.icon.icon-${name}`, { viewBox: '0 0 16 16', 'aria-hidden': true }, h('path', { d: paths[name] }));
}
