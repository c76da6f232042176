// Checks the CSS against the oldest browsers that we serve, which package.json lists.
import autoprefixer from "autoprefixer";
import postcss from "postcss";
import stylelint from "stylelint";

const ruleName = "noma-lab/vendor-prefixes";

/** There is no build step to add a vendor prefix, so each one that Autoprefixer would add is an error. */
const vendorPrefixes = stylelint.createPlugin(ruleName, () => async (root, result) => {
  for (const rule of root.nodes) {
    const prefixed = await postcss([autoprefixer({ remove: false })]).process(String(rule), {
      from: undefined,
    });
    prefixed.root.walkDecls(({ prop, value }) => {
      if (String(rule).includes(`${prop}: ${value}`)) return;
      stylelint.utils.report({ ruleName, result, node: rule, message: `Add "${prop}: ${value}".` });
    });
  }
});

/** A browser that lacks one of these features still shows a page that works. */
const HARMLESS = [
  "css3-cursors", // iOS has no pointer
  "css3-cursors-grab",
  "css-resize",
  "css-touch-action", // only Safari on a Mac lacks it, which has no touch screen
  "css-scrollbar", // the scroll bar keeps its usual width
  "css-paged-media", // the print dialog sets the paper instead
  "extended-system-fonts", // another font follows each
];

export default {
  plugins: ["stylelint-no-unsupported-browser-features", vendorPrefixes],
  rules: {
    "plugin/no-unsupported-browser-features": [true, { ignore: HARMLESS, ignorePartialSupport: true }],
    [ruleName]: true,
    "property-no-unknown": true,
    "declaration-property-value-no-unknown": true,
  },
};
