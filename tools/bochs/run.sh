# Runs pytest on an emulated Skylake Xeon, for portability.sh. QEMU has no AVX-512, so this boots
# Debian's Linux in Bochs, which is over a hundred times as slow as the machine that it runs on.

# in_bochs ROOT ARGUMENT...: ROOT has Debian's Python, kernel and BusyBox. The current folder has
# the checkout, built in place, and the other packages in site/.
in_bochs() {
    local root=$1 machine=$PWD/machine
    mkdir -p "$machine"/{disc,tree/{checkout,dev,proc,tmp}}
    tar -C "$root" -c --exclude={./boot,./lib/modules,./usr/{include,share},./usr/lib/systemd,'*.a'} . |
        tar -C "$machine/tree" -x
    cp -r geodcore tests site pyproject.toml "$machine/tree/checkout"
    python -m compileall -qq -j0 "$machine/tree" || true  # some of Debian's files are templates
    cat > "$machine/tree/init" <<END
#!/bin/busybox sh
busybox mount -t proc proc /proc
busybox mount -t devtmpfs dev /dev
cd /checkout
export PYTHONPATH=site OPENBLAS_NUM_THREADS=1
export LD_LIBRARY_PATH=/usr/lib/x86_64-linux-gnu/blas:/usr/lib/x86_64-linux-gnu/lapack
/usr/bin/python3 -c "import geodcore; print('level', geodcore.simd_level())"
/usr/bin/python3 -m pytest -q --color=no $(printf '%q ' "${@:2}")
echo "status \$?"
busybox sleep 1
busybox poweroff -f
END
    chmod +x "$machine/tree/init"
    (cd "$machine/tree" && find . | cpio --quiet -o -H newc) > "$machine/disc/initrd"

    cp "$root"/boot/vmlinuz-* "$machine/disc/linux"
    cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$machine/disc"
    # Bochs 2.7 misreports the size of the compacted register state, so Linux must not use that form.
    echo "DEFAULT linux initrd=initrd console=ttyS0,115200 quiet mitigations=off" \
        "panic=-1 reboot=t clearcpuid=xsaves,xsavec" > "$machine/disc/isolinux.cfg"
    xorriso -as mkisofs -quiet -b isolinux.bin -no-emul-boot -boot-info-table \
        -o "$machine/disc.iso" "$machine/disc"
    cat > "$machine/bochsrc" <<END
cpu: model=corei7_skylake_x, ips=200000000, reset_on_triple_fault=0
memory: guest=2000, host=2000
romimage: file=/usr/share/seabios/bios.bin
ata0-master: type=cdrom, path=$machine/disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=$machine/console
display_library: term
sound: driver=dummy
panic: action=fatal
log: $machine/log
END
    # Debian's Bochs starts in its debugger, and exits with an error when the guest turns it off.
    echo continue > "$machine/commands"
    TERM=vt100 bochs -q -f "$machine/bochsrc" -rc "$machine/commands" \
        < /dev/null &> "$machine/screen" || true
    cat "$machine/console"
    grep -q "^level avx512" "$machine/console" && grep -q "^status 0" "$machine/console"
}
