// Runs in the workbench's page, and lists what is cut off at the side, or cut off below with no way to scroll to it.
// Text that ends in an ellipsis is shortened on purpose, and lines of code scroll sideways.

export default function cutOff() {
    const slack = 1;
    const faults = new Set();
    /** @param {Element} element */
    const nameOf = element => /** @type {Element} */ (element.cloneNode()).outerHTML.slice(0, 100);
    for (const element of document.querySelectorAll('html, body, body *')) {
        const style = getComputedStyle(element);
        if (!element.checkVisibility() || element.closest('svg, option') || element.matches('input, select')) continue;
        if (element.closest('.listing, .traces') || style.textOverflow === 'ellipsis') continue;

        // What overflows a box that does not clip is still on the page, but lies over its neighbour.
        const isPart = element.matches('html, header, footer, main, section, .tool, .tool > *, .toolbar, .facts > *');
        const isWider = element.scrollWidth > element.clientWidth + slack;
        if (isWider && (isPart || style.overflowX !== 'visible')) faults.add(`too wide: ${nameOf(element)}`);

        const isTaller = element.scrollHeight > element.clientHeight + slack;
        const hides = style.overflowY === 'hidden' || (isPart && style.overflowY === 'visible');

        // The memory view scrolls by itself, and for a moment after a resize has the old number of rows.
        if (isTaller && hides && !element.matches('.hex')) faults.add(`too tall: ${nameOf(element)}`);
    }

    for (const control of document.querySelectorAll('button, input, select, canvas, .listing')) {
        const { left, right, width } = control.getBoundingClientRect();
        if (width > 0 && (left < 0 || right > innerWidth)) faults.add(`outside the window: ${nameOf(control)}`);
    }

    return [...faults];
}
