#include "sim/firmware/elf/debug_info.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_SCOPE_DEPTH = 32 };

/* Entry types of STABS, the debug format that came before DWARF. */
enum { STAB_FUNCTION = 0x24, STAB_LINE = 0x44, STAB_SOURCE = 0x64, STAB_INCLUDED = 0x84 };

struct vk_debug_info {
    int descriptor;
    Elf *elf;
    Dwarf *dwarf;
    bool lines_only;
};

vk_debug_info *vk_debug_info_open(const char *path, bool lines_only) {
    vk_debug_info *info = calloc(1, sizeof *info);
    if (!info)
        return NULL;
    elf_version(EV_CURRENT);
    info->lines_only = lines_only;
    info->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    info->elf = elf_begin(info->descriptor, ELF_C_READ, NULL);
    if (elf_kind(info->elf) != ELF_K_ELF) {
        vk_debug_info_close(info);
        return NULL;
    }
    info->dwarf = dwarf_begin_elf(info->elf, DWARF_C_READ, NULL);
    return info;
}

void vk_debug_info_close(vk_debug_info *info) {
    if (!info)
        return;
    dwarf_end(info->dwarf);
    elf_end(info->elf);
    if (info->descriptor >= 0)
        close(info->descriptor);
    free(info);
}

static Dwarf_Word attribute_number(Dwarf_Die *die, unsigned name) {
    Dwarf_Attribute attribute;
    Dwarf_Word value = 0;
    return dwarf_formudata(dwarf_attr(die, name, &attribute), &value) == 0 ? value : 0;
}

static bool child_at(Dwarf_Die *parent, Dwarf_Addr address, Dwarf_Die *child) {
    int status = dwarf_child(parent, child);
    while (status == 0) {
        if (dwarf_haspc(child, address) > 0)
            return true;
        status = dwarf_siblingof(child, child);
    }
    return false;
}

/* Inlining can put one address in several functions. This adds them all, the innermost first. */
static bool add_from_unit(vk_call_chain *chain, Dwarf_Die *unit, Dwarf_Addr address) {
    Dwarf_Die scopes[MAX_SCOPE_DEPTH] = {*unit};
    Dwarf_Files *files = NULL;
    Dwarf_Line *row = dwarf_getsrc_die(unit, address);
    int depth = 0;
    int line = 0;
    while (depth + 1 < MAX_SCOPE_DEPTH && child_at(&scopes[depth], address, &scopes[depth + 1]))
        depth++;
    if (!depth || !row || dwarf_lineno(row, &line) != 0 || dwarf_getsrcfiles(unit, &files, NULL))
        return false;
    for (const char *file = dwarf_linesrc(row, NULL, NULL); depth; depth--) {
        Dwarf_Die *scope = &scopes[depth];
        if (dwarf_tag(scope) == DW_TAG_lexical_block)
            continue;
        vk_call_chain_add(chain, (vk_call){dwarf_diename(scope), file, (unsigned)line, false});
        file = dwarf_filesrc(files, attribute_number(scope, DW_AT_call_file), NULL, NULL);
        line = (int)attribute_number(scope, DW_AT_call_line);
    }
    return true;
}

/* Moves `*next` on to the next unit of compilation that holds the address. */
static bool next_unit_at(Dwarf *dwarf, Dwarf_Addr address, Dwarf_Off *next, Dwarf_Die *unit) {
    size_t header = 0;
    for (Dwarf_Off at = *next;
         dwarf && dwarf_nextcu(dwarf, at, next, &header, NULL, NULL, NULL) == 0; at = *next) {
        if (dwarf_offdie(dwarf, at + header, unit) && dwarf_haspc(unit, address) > 0)
            return true;
    }
    return false;
}

static bool add_from_dwarf(vk_call_chain *chain, Dwarf *dwarf, Dwarf_Addr address) {
    Dwarf_Die unit;
    for (Dwarf_Off next = 0; next_unit_at(dwarf, address, &next, &unit);) {
        if (add_from_unit(chain, &unit, address))
            return true;
    }
    return false;
}

const char *vk_debug_info_file(const vk_debug_info *info, uint32_t address) {
    Dwarf_Die unit;
    for (Dwarf_Off next = 0; info && next_unit_at(info->dwarf, address, &next, &unit);) {
        Dwarf_Line *row = dwarf_getsrc_die(&unit, address);
        if (row)
            return dwarf_linesrc(row, NULL, NULL);
    }
    return NULL;
}

static Elf_Data *find_section(Elf *elf, const char *wanted, GElf_Shdr *header) {
    size_t names = 0;
    elf_getshdrstrndx(elf, &names);
    for (Elf_Scn *each = elf_nextscn(elf, NULL); each; each = elf_nextscn(elf, each)) {
        if (!gelf_getshdr(each, header))
            continue;
        const char *name = elf_strptr(elf, names, header->sh_name);
        if (!name || strcmp(name, wanted) != 0)
            continue;
        Elf_Data *data = elf_getdata(each, NULL);
        if (data && data->d_buf)
            return data;
    }
    return NULL;
}

static const char *find_symbol(Elf *elf, uint32_t address, int type, GElf_Sym *symbol) {
    GElf_Shdr header;
    Elf_Data *symbols = find_section(elf, ".symtab", &header);
    for (int i = 0; symbols && gelf_getsym(symbols, i, symbol); i++) {
        if (GELF_ST_TYPE(symbol->st_info) == type && address - symbol->st_value < symbol->st_size)
            return elf_strptr(elf, header.sh_link, symbol->st_name);
    }
    return NULL;
}

vk_short_string vk_debug_info_variable(const vk_debug_info *info, uint32_t address) {
    GElf_Sym symbol;
    const char *name = info ? find_symbol(info->elf, address, STT_OBJECT, &symbol) : NULL;
    return vk_plain_name(name ? name : "");
}

uint32_t vk_debug_info_address(const vk_debug_info *info, const char *label) {
    GElf_Shdr header;
    GElf_Sym symbol;
    Elf_Data *symbols = info ? find_section(info->elf, ".symtab", &header) : NULL;
    for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
        const char *name = elf_strptr(info->elf, header.sh_link, symbol.st_name);
        if (name && strcmp(name, label) == 0)
            return (uint32_t)symbol.st_value;
    }
    return 0;
}

/* In STABS, a line's address is an offset from its function. STABS knows nothing of inlining, so
 * code of the core that was put into a function is given the user's last line before it. */
static void find_stab_line(Elf *elf, GElf_Addr function, uint32_t address, vk_call *call) {
    struct {
        uint32_t name;
        uint8_t type, other;
        uint16_t line;
        uint32_t value;
    } stab;
    GElf_Shdr header;
    Elf_Data *stabs = find_section(elf, ".stab", &header);
    const char *file = NULL;
    bool inside = false;
    for (size_t at = 0; stabs && at + sizeof stab <= stabs->d_size; at += sizeof stab) {
        memcpy(&stab, (const char *)stabs->d_buf + at, sizeof stab);
        if (stab.type == STAB_SOURCE || stab.type == STAB_INCLUDED)
            file = elf_strptr(elf, header.sh_link, stab.name);
        if (stab.type == STAB_FUNCTION)
            inside = stab.value == function;
        if (stab.type != STAB_LINE || !inside || function + stab.value > address)
            continue;
        call->is_near = vk_is_system_file(file) && call->file && !vk_is_system_file(call->file);
        if (!call->is_near) {
            call->line = stab.line;
            call->file = file;
        }
    }
}

void vk_debug_info_calls(const vk_debug_info *info, const uint32_t *addresses, unsigned count,
                         vk_call_chain *chain) {
    *chain = (vk_call_chain){.count = 0};
    for (unsigned i = 0; info && i < count; i++) {
        GElf_Sym symbol;
        if (add_from_dwarf(chain, info->dwarf, addresses[i]) || info->lines_only)
            continue;
        vk_call call = {.function = find_symbol(info->elf, addresses[i], STT_FUNC, &symbol)};
        if (call.function)
            find_stab_line(info->elf, symbol.st_value, addresses[i], &call);
        vk_call_chain_add(chain, call);
    }
}

vk_string vk_debug_info_text(const vk_debug_info *info, const uint32_t *addresses, unsigned count) {
    vk_call_chain chain;
    vk_debug_info_calls(info, addresses, count, &chain);
    return vk_call_chain_text(&chain);
}
