// A number from 0 to 1 that looks random. It uses integers, so that every GPU gives the same.
float random(uint seed) {
    for (int i = 0; i < 3; i++) seed = (seed ^ seed >> 15) * 2654435761u + 1;
    return float(seed >> 8) / 16777216;
}
