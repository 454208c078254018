// The files by which a folder is known for a registry, a mirror or a venue's.
export const SETTINGS_FILE = "registry.json";
export const MIRROR_FILE = "mirror.json";
export const VENUE_FILE = "venue.json";
