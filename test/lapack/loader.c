// Usage: loader PLUGIN...
// Runs each build of caller.c as Python runs an extension, in a local scope, and unloads it.
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv) {
    if (chdir("/") != 0) // A relative LD_PRELOAD must survive this.
        return 1;
    for (int i = 1; i < argc; ++i) {
        void *const plugin = dlopen(argv[i], RTLD_NOW | RTLD_LOCAL);
        void *const symbol = plugin == NULL ? NULL : dlsym(plugin, "call_lapack");
        if (symbol == NULL) {
            fprintf(stderr, "%s\n", dlerror());
            return 1;
        }
        int (*call_lapack)(void);
        memcpy(&call_lapack, &symbol, sizeof symbol);
        if (call_lapack() != 0 || dlclose(plugin) != 0)
            return 1;
    }
    return 0;
}
