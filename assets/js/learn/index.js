// The widgets of the lessons, by name.
export const lessonWidgets = {};
