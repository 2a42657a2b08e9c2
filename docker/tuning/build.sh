#!/bin/sh
# Makes what lets g++, javac and java start sooner. No program's meaning depends on it: each tool
# checks that a file fits the flags in use, and goes on without it otherwise.
# Usage: build.sh INCLUDE_DIRECTORY JAVA_ARCHIVE, both absolute
set -eu
include=$1 archive=$2 here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# For a problem's default options. The other flags are those of libs/judge/src/languages/cpp.ts.
for header in bits/stdc++.h iostream; do
  mkdir -p "$(dirname "$include/$header")"
  printf '#include <%s>\n' "$header" >precompiled.h
  g++ -pthread -DONLINE_JUDGE -O2 -std=gnu++20 -x c++-header -o "$include/$header.gch" precompiled.h
done

# One archive holds the JDK's own choice of classes, the compiler's, and those that solutions use.
jdk=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
javac -J-XX:DumpLoadedClassList=javac.list -encoding UTF-8 -proc:none -d . "$here/Typical.java"
jar --create --file typical.jar --main-class Typical Typical.class 'Typical$Pair.class'
echo '3 1.5 word' | java -XX:DumpLoadedClassList=java.list -jar typical.jar >/dev/null
cat "$jdk/lib/classlist" java.list javac.list |
  sed -e 's/ id: [0-9]*$//' -e '/Typical/d' | awk '!seen[$0]++' >all.list
java -Xshare:dump -XX:SharedClassListFile=all.list -XX:SharedArchiveFile="$archive" >/dev/null
