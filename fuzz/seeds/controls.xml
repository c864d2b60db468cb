<?xml version="1.1"?><a xmlns="u" xmlns:x="v" x:k="&#1;&quot;" xml:space="default"> <x:b xmlns="">&#x1b;<![CDATA[]]]]>&gt;</x:b> <?pi x?><!-- c --></a>
