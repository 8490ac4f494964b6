/* Each node splits its items at the middle of the longest side of the box around their centres. */
#include "geometry/tree.h"

enum {
    LEAF_ITEMS = 6,
    DEEPEST_SPLIT_BY_PLACE = 48, /* deeper nodes split by count, which bounds the recursion */
};

typedef struct TreeNode {
    Box box;
    int32_t first; /* a leaf's first item, or else the first of two children */
    int32_t count; /* of a leaf's items, or -1 */
} TreeNode;

typedef struct {
    Tree *tree;
    int32_t node_count;
    Vec *centers; /* in the order of tree->items */
    TreeItemBox *box_of;
    const void *context;
} Growth;

/* Moves the items below the split to the front, and returns their number. */
static int32_t partition(Vec *centers, int32_t *items, int32_t count) {
    Box spread = box_empty();
    for (int32_t i = 0; i < count; i++)
        spread = box_join(spread, box_at(centers[i]));
    int axis = box_longest_axis(spread);
    double split = box_center(spread).at[axis];
    int32_t below = 0;
    for (int32_t i = 0; i < count; i++) {
        Vec center = centers[i];
        int32_t item = items[i];
        if (center.at[axis] < split) {
            centers[i] = centers[below];
            items[i] = items[below];
            centers[below] = center;
            items[below++] = item;
        }
    }
    return below;
}

static void grow(Growth *growth, TreeNode *node, int32_t first, int32_t count, int depth) {
    int32_t *items = growth->tree->items + first;
    if (count <= LEAF_ITEMS) {
        *node = (TreeNode){box_empty(), first, count};
        for (int32_t i = 0; i < count; i++)
            node->box = box_join(node->box, growth->box_of(growth->context, (size_t)items[i]));
        return;
    }
    int32_t below = partition(growth->centers + first, items, count);
    if (below == 0 || below == count || depth > DEEPEST_SPLIT_BY_PLACE)
        below = count / 2;
    int32_t child = growth->node_count;
    growth->node_count += 2;
    TreeNode *children = growth->tree->nodes + child;
    grow(growth, &children[0], first, below, depth + 1);
    grow(growth, &children[1], first + below, count - below, depth + 1);
    *node = (TreeNode){box_join(children[0].box, children[1].box), child, -1};
}

bool tree_build(Tree *tree, Arena *arena, size_t count, TreeItemBox *box_of, const void *context) {
    Arena scratch = {0};
    tree->nodes = ARENA_ARRAY(arena, TreeNode, 2 * count + 1);
    tree->items = ARENA_ARRAY(arena, int32_t, count);
    Growth growth = {tree, 1, ARENA_ARRAY(&scratch, Vec, count), box_of, context};
    bool built = tree->nodes && tree->items && growth.centers;
    if (built) {
        for (size_t i = 0; i < count; i++) {
            tree->items[i] = (int32_t)i;
            growth.centers[i] = box_center(box_of(context, i));
        }
        grow(&growth, tree->nodes, 0, (int32_t)count, 0);
    }
    arena->failed |= !built;
    arena_free(&scratch);
    return built;
}

static Box place_box(const void *places, size_t item) {
    return box_at(((const Vec *)places)[item]);
}

bool tree_of_places(Tree *tree, Arena *arena, size_t count, const Vec *places) {
    return tree_build(tree, arena, count, place_box, places);
}

static void descend(const Tree *tree, const TreeNode *node, TreeSearch *search) {
    if (node->count >= 0) {
        for (int32_t i = 0; i < node->count; i++)
            search->visit(search, tree->items[node->first + i]);
        return;
    }
    const TreeNode *children = tree->nodes + node->first;
    double gaps[2] = {box_gap_squared(&children[0].box, &search->box),
                      box_gap_squared(&children[1].box, &search->box)};
    int nearer = gaps[1] < gaps[0];
    if (gaps[nearer] <= search->reach * search->reach)
        descend(tree, &children[nearer], search);
    if (gaps[!nearer] <= search->reach * search->reach)
        descend(tree, &children[!nearer], search);
}

void tree_search(const Tree *tree, TreeSearch *search) {
    descend(tree, tree->nodes, search);
}
