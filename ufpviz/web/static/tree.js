// The decomposition, which scrolls to follow the current node.
import { html, say, svg } from "./dom.js";
import { centred } from "./graph.js";

export class TreeView {
  /** @param {Tree} tree */
  constructor(tree) {
    const { pillWidth: width, pillHeight: height, slots, nodes } = tree;
    this.tree = tree;
    const wires = slots.flatMap((a) => a.below.map((b) => `M${a.x} ${a.y}L${slots[b].x} ${slots[b].y}`));
    this.slots = slots.map((slot) => {
      const node = nodes[slot.last];
      const chain = nodes.slice(slot.first, slot.last + 1);
      const label = centred(slot, tree.font, node.label);
      const pill = (drop = 0) =>
        svg("rect", { x: slot.x - width / 2, y: slot.y - height / 2 + drop, width, height, rx: height / 2 });
      const group = svg(
        "g",
        {
          class: "slot",
          "data-node": slot.last,
          "data-key": chain.map((_, i) => `t${slot.first + i}`).join(" "),
          "data-lights": node.bag.map((v) => `b${v}`).join(" "),
          "data-also": node.bag.map((v) => `v${v}`).join(" "),
        },
        svg("title", {}, chain.map(({ name, title }) => `${name}: ${title}`).join("\n")),
        ...(chain.length > 1 ? [pill(3), pill()] : [pill()]),
        label,
      );
      return { group, label };
    });
    this.picture = svg(
      "svg",
      {
        viewBox: `0 0 ${tree.width} ${tree.height}`,
        // It shrinks a little to fit, and beyond that it scrolls.
        style: `width:clamp(${(0.85 * tree.width) / 14}rem,100%,${tree.width / 14}rem)`,
        role: "img",
        "aria-label": "The tree decomposition",
      },
      svg("path", { d: wires.join(""), class: "wire" }),
      ...this.slots.map(({ group }) => group),
    );
    const region = { tabindex: 0, role: "group", "aria-label": "Decomposition" };
    this.element = html("div", { class: "tree", ...region }, this.picture);
  }

  /** @param {number | null} current */
  show(current) {
    const { slots, nodes } = this.tree;
    slots.forEach(({ first, last }, i) => {
      const { group, label } = this.slots[i];
      const here = current !== null && first <= current && current <= last;
      group.classList.toggle("bag", here);
      group.classList.toggle("past", current !== null && nodes[current].first <= last && last < current);
      say(label, nodes[here ? current : last].label);
    });
  }

  /** @param {number | null} current */
  follow(current) {
    const { x, y } = this.tree.slots[this.tree.nodes.at(current ?? -1)?.slot ?? 0];
    const { clientWidth, clientHeight } = this.element;
    const scale = this.picture.clientWidth / this.tree.width;
    this.element.scrollTo(x * scale - clientWidth / 2, y * scale - clientHeight / 2);
  }
}
