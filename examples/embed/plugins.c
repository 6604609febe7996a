// A game that runs other people's plug-ins. Each gets the same fuel for every frame, so none can take more than its
// share. A plug-in is written as one long story, which pauses when its fuel is spent or it calls game.wait.
#include <quartz.h>
#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 6, FUEL_PER_FRAME = 20000, WORLD_WIDTH = 80 };

typedef struct {
    const char *name, *source;
    ZrHandle run;    // where it goes on; 0 once it has ended
    double due_time; // the frame that it waits for
    int64_t debt;    // the fuel that a library function overdrew, to be made up in later frames
} Plugin;

typedef struct {
    int frame, sprite_count;
    Plugin *current;
} Game;

typedef struct {
    double x;
} Sprite;

static ZrStatus game_say(ZrVm *vm, void *data) {
    const Game *game = data;
    const char *text;
    if (zr_get_string(vm, 0, &text, NULL)) return ZR_ERROR;
    printf("frame %d, %s: %s\n", game->frame, game->current->name, text);
    return ZR_OK;
}

static ZrStatus game_wait(ZrVm *vm, void *data) {
    Game *game = data;
    double frames;
    if (zr_get_number(vm, 0, &frames)) return ZR_ERROR;
    game->current->due_time = game->frame + frames;
    return zr_suspend(vm, NULL);
}

// A method has its instance in slot 0, and that instance's payload as `data`.
static ZrStatus sprite_init(ZrVm *vm, void *data) {
    if (zr_get_number(vm, 1, &((Sprite *)data)->x)) return ZR_ERROR;
    ((Game *)zr_context(vm))->sprite_count++;
    return ZR_OK;
}

static ZrStatus sprite_move(ZrVm *vm, void *data) {
    Sprite *sprite = data;
    double step;
    if (zr_get_number(vm, 1, &step)) return ZR_ERROR;
    if (!(sprite->x + step >= 0 && sprite->x + step < WORLD_WIDTH)) return zr_fail(vm, "the world ends there");
    sprite->x += step;
    return zr_set_number(vm, ZR_RESULT, sprite->x);
}

static void sprite_finalise(void *context, void *payload) {
    (void)payload;
    ((Game *)context)->sprite_count--;
}

static const ZrFunction game_functions[] = {{"say", game_say, 1, 1}, {"wait", game_wait, 1, 1}, {0}};
static const ZrFunction sprite_methods[] = {{"init", sprite_init, 1, 1}, {"move", sprite_move, 1, 1}, {0}};
static const ZrClass sprite_class = {"Sprite", sizeof(Sprite), sprite_methods, sprite_finalise};

static bool define_game(ZrVm *vm, Game *game) {
    return !zr_define_functions(vm, "host:game", game_functions, game) &&
           !zr_define_class(vm, "host:game", &sprite_class) && !zr_set_number(vm, 0, WORLD_WIDTH) &&
           !zr_define(vm, "host:game", "width", 0);
}

// Starts a plug-in in the first frame, and continues it in the others. If it pauses, slot 0 holds the run.
static ZrStatus advance(ZrVm *vm, const Plugin *plugin, bool is_first) {
    zr_set_fuel(vm, FUEL_PER_FRAME - plugin->debt);
    if (is_first) return qz_run(vm, 0, plugin->name, plugin->source);
    ZrStatus status = zr_set_handle(vm, 0, plugin->run);
    zr_release(vm, plugin->run);
    return status ? status : zr_resume(vm, 0, 0, ZR_NONE);
}

static void play_turn(ZrVm *vm, Game *game, Plugin *plugin) {
    bool is_first = game->frame == 0;
    if (!is_first && (!plugin->run || game->frame < plugin->due_time)) return;
    game->current = plugin;
    ZrStatus status = advance(vm, plugin, is_first);
    plugin->debt = zr_fuel(vm) < 0 ? -zr_fuel(vm) : 0;
    plugin->run = 0;
    if (zr_type(vm, 0) == ZR_RUN) status = zr_keep(vm, 0, &plugin->run);
    if (status) printf("frame %d, %s is removed: %s\n", game->frame, plugin->name, zr_failure(vm)->message);
}

#define IMPORT_GAME "import \"host:game\" as game;\n"

int main(void) {
    Plugin plugins[] = {
        {.name = "walker.qz",
         .source = IMPORT_GAME "const hero = game.Sprite(0);\n"
                               "while (true) { game.say(\"at ${hero.move(game.width / 4)}\"); game.wait(1); }"},
        {.name = "thinker.qz",
         .source = IMPORT_GAME "var sum = 0;\n"
                               "for (n in range(5000)) sum += n;\n"
                               "game.say(\"the sum is ${sum}\");"},
        {.name = "spinner.qz", .source = "while (true) {}"},
        {.name = "snoop.qz", .source = "fs.read(\"saved-game.json\");"},
    };
    Game game = {0};
    ZrVm *vm = zr_open(&(ZrOptions){.context = &game, .max_memory = 8 << 20});
    bool is_ready = define_game(vm, &game);
    if (!is_ready) fputs(zr_failure(vm)->report, stderr);
    for (; is_ready && game.frame < FRAMES; game.frame++) {
        for (size_t i = 0; i < sizeof plugins / sizeof *plugins; i++) play_turn(vm, &game, &plugins[i]);
    }
    zr_close(vm);
    printf("%d sprites are left\n", game.sprite_count);
    return is_ready ? EXIT_SUCCESS : EXIT_FAILURE;
}
// expect: frame 0, walker.qz: at 20
// expect: frame 0, snoop.qz is removed: the sandbox denies fs.read access to files
// expect: frame 1, walker.qz: at 40
// expect: frame 1, thinker.qz: the sum is 12497500
// expect: frame 2, walker.qz: at 60
// expect: frame 3, walker.qz is removed: the world ends there
// expect: 0 sprites are left
